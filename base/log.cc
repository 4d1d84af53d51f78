#include "base/log.h"

#include <cstdio>
#include <utility>

#include "base/printable.h"

namespace temblor {

void LogLine(string_view who, string_view message) {
  const std::string line =
      absl::StrCat(absl::FormatTime("%H:%M:%S ", SystemClock().WallTime(), absl::LocalTimeZone()),
                   who, ": ", PrintableLine(message), "\n");
  std::fwrite(line.data(), 1, line.size(), stderr);
}

void ThrottledLog::Write(string_view message) {
  const std::lock_guard lock(mutex_);
  const LocalTime now = clock_.Now();
  if (last_ && now - *last_ < interval_) {
    ++left_out_;
    return;
  }
  last_ = now;
  const int64_t left_out = std::exchange(left_out_, 0);
  Log(who_, message,
      left_out > 0 ? absl::StrCat(" (and ", left_out, " more since the last such line)") : "");
}

}  // namespace temblor
