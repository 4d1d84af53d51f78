// Lines on standard error, for the person who runs the program. Any thread but an audio callback
// may write them.
#pragma once

#include <chrono>
#include <mutex>
#include <optional>

#include "base/clock.h"
#include "engine/core/status.h"

namespace temblor {

// Writes "12:00:01 `who`: `message`" as one line.
void LogLine(string_view who, string_view message);

template <typename... Pieces>
void Log(string_view who, const Pieces&... pieces) {
  LogLine(who, absl::StrCat(pieces...));
}

// For what may repeat without end: at most one line per interval, which counts those left out.
class ThrottledLog {
 public:
  explicit ThrottledLog(std::string who, std::chrono::seconds interval = std::chrono::seconds(10),
                        const Clock& clock = SystemClock())
      : who_(std::move(who)), interval_(interval), clock_(clock) {}

  template <typename... Pieces>
  void operator()(const Pieces&... pieces) {
    Write(absl::StrCat(pieces...));
  }

 private:
  void Write(string_view message);

  const std::string who_;
  const std::chrono::seconds interval_;
  const Clock& clock_;
  std::mutex mutex_;
  std::optional<LocalTime> last_;
  int64_t left_out_ = 0;
};

}  // namespace temblor
