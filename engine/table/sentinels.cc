#include "engine/table/sentinels.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/names.h"
#include "engine/table/number.h"

namespace temblor::tabular {
namespace {

bool IsUsualSentinel(double value) {
  constexpr double kUsual[] = {-1e30,    -1e20,   -9999999, -999999,  -99999.9,  -99999, -32768,
                               -9999.99, -9999.9, -9999,    -999.999, -999.99,   -999.9, -999.25,
                               -999,     -99.999, -99.99,   -99.9,    -99,       -9.999, -9.99,
                               -0.99,    99,      99.9,     99.99,    99.999,    999,    999.9,
                               999.99,   999.999, 9999,     9999.9,   9999.99,   99999,  99999.9,
                               999999,   9999999, 1e20,     1e30,     9.96921e36};
  return (value < -0.9 || value >= 99) && std::ranges::binary_search(kUsual, value);
}

void MakeGaps(double sentinel, Numbers& numbers) {
  for (double& value : numbers.values) {
    if (value != sentinel) continue;
    value = NAN;
    --numbers.count;
  }
}

}  // namespace

void RemoveSentinels(const ColumnCells& cells, const Settings& settings, Numbers& numbers,
                     Remarks& remarks) {
  if (settings.missing) {
    for (const std::string& gap : *settings.missing) {
      if (const std::optional<double> sentinel = PlainNumber(gap)) MakeGaps(*sentinel, numbers);
    }
    return;
  }
  std::map<double, Tally> found;
  double low = INFINITY;
  double high = -INFINITY;
  for (size_t i = 0; i < numbers.values.size(); ++i) {
    const double value = numbers.values[i];
    if (IsUsualSentinel(value)) {
      found[value].Add(cells.line(i), cells[i]);
    } else if (!std::isnan(value)) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  for (const auto& [sentinel, tally] : found) {
    const bool alone = low > high;
    const double distance = sentinel < 0 ? low - sentinel : sentinel - high;
    const bool far = alone || (distance > high - low && distance > std::abs(sentinel) / 4);
    const bool only_negative = sentinel < 0 && low >= 0 && !alone;
    const bool unmistakable = sentinel <= -99 ? far || only_negative
                              : sentinel < 0
                                  ? only_negative && tally.count > 2
                                  : sentinel > 999 && !alone && high < sentinel / 4 && far;
    const std::string shown = FormatNumber(sentinel);
    if (unmistakable) {
      MakeGaps(sentinel, numbers);
      remarks.Warn("In ", cells.shown, ", ", shown, " is taken as a gap in ",
                   Counted(tally.count, "row"), ", from line ", tally.line, ". To keep it, set ",
                   settings.Spelt("missing", "none"), ".");
    } else if (far && !alone) {
      remarks.Warn("In ", cells.shown, ", ", shown, " on line ", tally.line,
                   " is far from the other values. If it stands for a gap, set ",
                   settings.Spelt("missing", shown), ".");
    }
  }
}

}  // namespace temblor::tabular
