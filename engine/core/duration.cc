#include "engine/core/duration.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

struct TimeUnit {
  string_view name;
  int64_t ms;
};
constexpr TimeUnit kDurationUnits[] = {{"d", 86'400'000}, {"h", 3'600'000}, {"m", 60'000},
                                       {"min", 60'000},   {"s", 1000},      {"ms", 1}};

template <typename Predicate>
string_view TakeWhile(string_view& text, Predicate wanted) {
  const string_view taken = text.substr(0, std::ranges::find_if_not(text, wanted) - text.begin());
  text = absl::StripLeadingAsciiWhitespace(text.substr(taken.size()));
  return taken;
}

}  // namespace

absl::StatusOr<double> ParseSeconds(string_view text) {
  if (double seconds = 0; absl::SimpleAtod(text, &seconds)) return seconds;
  const absl::Status malformed =
      Invalid(Quoted(text), " is not a duration: write seconds, or units as in 90s, 20m or 1h30m");
  string_view rest = absl::StripAsciiWhitespace(text);
  double ms = 0;
  int64_t last_unit = std::numeric_limits<int64_t>::max();
  do {
    double number = 0;
    const string_view digits =
        TakeWhile(rest, [](char c) { return absl::ascii_isdigit(c) || c == '.'; });
    const std::string name = absl::AsciiStrToLower(TakeWhile(rest, absl::ascii_isalpha));
    const auto* unit = std::ranges::find(kDurationUnits, string_view(name), &TimeUnit::name);
    if (!absl::SimpleAtod(digits, &number) || unit == std::end(kDurationUnits) ||
        unit->ms >= last_unit)
      return malformed;
    last_unit = unit->ms;
    ms += number * static_cast<double>(unit->ms);
  } while (!rest.empty());
  return ms / 1000;
}

std::string FormatDuration(Ticks span) {
  std::string text;
  int64_t ms = span.count();
  for (const TimeUnit& unit : std::span(kDurationUnits).first(3)) {
    if (ms >= unit.ms) absl::StrAppend(&text, ms / unit.ms, unit.name);
    ms %= unit.ms;
  }
  if (ms > 0 || text.empty()) absl::StrAppend(&text, FormatNumber(SecondsIn(Ticks(ms))), "s");
  return text;
}

Ticks NearestTicks(double seconds) { return Ticks(std::llround(seconds * kTickRate)); }

}  // namespace temblor
