#include "server/log/json_numbers.h"

#include <array>
#include <charconv>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

namespace temblor::server {

std::string FormatNumbers(const std::vector<double>& numbers) {
  const auto append = [](std::string* out, double number) {
    std::array<char, 32> text{};
    out->append(text.data(), std::to_chars(text.begin(), text.end(), number).ptr);
  };
  return absl::StrCat("[", absl::StrJoin(numbers, ",", append), "]");
}

std::optional<std::vector<double>> ParseNumbers(string_view text) {
  if (!absl::ConsumePrefix(&text, "[") || !absl::ConsumeSuffix(&text, "]")) return std::nullopt;
  std::vector<double> numbers;
  if (text.empty()) return numbers;
  for (const string_view item : absl::StrSplit(text, ',')) {
    const auto [end, error] = std::from_chars(item.begin(), item.end(), numbers.emplace_back());
    if (error != std::errc() || end != item.end()) return std::nullopt;
  }
  return numbers;
}

}  // namespace temblor::server
