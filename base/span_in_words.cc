#include "base/span_in_words.h"

#include <absl/strings/str_cat.h>

namespace temblor {

std::string SpanInWords(std::chrono::nanoseconds span) {
  const int64_t seconds = std::chrono::floor<std::chrono::seconds>(span).count();
  const auto pair = [](int64_t large, const char* large_unit, int64_t small,
                       const char* small_unit) {
    return absl::StrCat(large, large_unit, small > 0 ? absl::StrCat(" ", small, small_unit) : "");
  };
  if (seconds >= 86400) return pair(seconds / 86400, " d", seconds / 3600 % 24, " h");
  if (seconds >= 3600) return pair(seconds / 3600, " h", seconds / 60 % 60, " min");
  if (seconds >= 60) return pair(seconds / 60, " min", seconds % 60, " s");
  return absl::StrCat(seconds, " s");
}

}  // namespace temblor
