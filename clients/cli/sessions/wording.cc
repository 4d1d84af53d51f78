#include "clients/cli/sessions/wording.h"

#include <iostream>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

namespace temblor::cli {

void PrintLogJson(const nlohmann::ordered_json& value) {
  std::cout << value.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << "\n";
}

std::string TickAsSeconds(int64_t tick) {
  return absl::StrFormat("%d.%03d", tick / kTickRate, tick % kTickRate);
}

std::string FormatPlayingTime(Ticks length) {
  const int64_t seconds = length.count() / kTickRate;
  const int64_t days = seconds / 86400;
  return absl::StrFormat("%s%d:%02d:%02d", days > 0 ? absl::StrCat(days, " d ") : "",
                         seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
}

std::string BarOf(int64_t visitors, int64_t most) {
  constexpr int64_t kLongestBar = 40;
  const int64_t marks = most <= kLongestBar ? visitors : (visitors * kLongestBar + most - 1) / most;
  std::string bar(marks, '#');
  return bar;
}

}  // namespace temblor::cli
