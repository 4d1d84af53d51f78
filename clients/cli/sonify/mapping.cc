#include "clients/cli/sonify/mapping.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "clients/cli/sonify/columns.h"
#include "engine/core/names.h"
#include "engine/models/table/summary.h"

namespace temblor::cli {
namespace {

constexpr size_t kMostSeries = 8;
constexpr int kFifth = 7;
// In rows a second. Up to the first the ear tells notes apart, and past the second it hears no
// rain.
constexpr double kSparse = 8;
constexpr double kDensestEvents = 500;

absl::StatusOr<std::vector<int>> FindColumns(const DataTable& table, string_view option,
                                             const std::vector<std::string>& given) {
  std::vector<int> columns;
  for (const std::string& text : given) {
    // A header may itself hold a comma.
    std::vector<std::string> names = {text};
    if (!FindColumn(table, text).ok()) names = absl::StrSplit(text, ',');
    for (const std::string& name : names) {
      const absl::StatusOr<int> column = FindColumn(table, name);
      RETURN_IF_ERROR(Within(option, column.status()));
      columns.push_back(*column);
    }
  }
  return columns;
}

// One for each series.
absl::Status ShareOut(string_view option, size_t series, std::vector<int>& columns) {
  if (columns.size() == 1) columns.resize(series, columns[0]);
  if (columns.empty() || columns.size() == series) return absl::OkStatus();
  return Invalid(option, " takes one column, or one for each of --pitch");
}

// The extremes are what one listens for, but a wild one must not flatten all the rest.
Dimension DimensionOf(const DataTable& table, int column, const Mapping& mapping) {
  const table::ColumnRange range = table::RangeOf(table.columns[column].values);
  if (range.min == range.max) return {column, range.low, range.high};
  const double usual = range.high - range.low;
  const double low = std::max(range.min, range.low - usual);
  const double high = std::min(range.max, range.high + usual);
  if (mapping.bells || mapping.rows_per_second <= kSmoothedRowsPerSecond)
    return {column, low, high};
  std::vector<double> shares = table.columns[column].values;
  for (double& share : shares) share = std::clamp((share - low) / (high - low), 0.0, 1.0);
  return {column, low, high, ChooseSmoothing(table.times, shares, mapping.seconds)};
}

// Several series lie above one another, an octave apart while there is room.
void ChooseRegister(int index, int count, int distinct_values, Series& series) {
  const int widest = count == 1 ? 36 : 24;
  const int span = std::min(widest, kFifth * (distinct_values - 1));
  const int bottom = count == 1 ? 48 : 36 + (count == 2 ? 12 : 0) + 12 * (index % 4);
  series.lowest_note = bottom + (widest - span) / 24 * 12;
  series.highest_note = series.lowest_note + span;
  series.degrees = count == 1 ? 0 : std::round(-70 + 140.0 * index / (count - 1));
}

void ChoosePace(double rows, bool events, const MappingWishes& wishes, Mapping& mapping) {
  double seconds = std::clamp((rows - 1) / 4, 2.0, 60.0);
  if (events || wishes.voice == "bells") seconds = std::clamp(rows / 100, seconds, 180.0);
  mapping.seconds = wishes.seconds.value_or(std::ceil(seconds));
  const double rate = mapping.rows_per_second = rows / mapping.seconds;
  mapping.bells =
      wishes.voice.empty() ? rate <= (events ? kDensestEvents : kSparse) : wishes.voice == "bells";
  mapping.decay_s = std::round(std::clamp(12 / rate, 0.15, kLongestDecaySeconds) * 100) / 100;
  // Bells that ring on over one another add up as powers.
  const double ringing = mapping.bells ? std::max(1.0, rate * mapping.decay_s / 8) : 1;
  const auto voices = static_cast<double>(mapping.series.size());
  mapping.level = std::round((mapping.bells ? 220 : 200) / std::sqrt(ringing * voices)) / 1000;
}

std::string NoteName(int note) {
  constexpr std::array kNames = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
  return absl::StrCat(kNames[note % 12], note / 12 - 1);
}

std::string Shown(const DataTable& table, const Dimension& dimension) {
  const DataColumn& column = table.columns[dimension.column];
  if (DistinctValues(column, 2) < 2) return column.name + ", which is constant,";
  const std::string unit = column.unit.empty() ? "" : " " + column.unit;
  if (const std::optional<Smoothing>& mean = dimension.smoothing; mean && mean->stretched()) {
    const double span = dimension.high - dimension.low;
    const double from = mean->centre ? 0 : dimension.low;
    return absl::StrFormat("the %s of %s, from %.4g to %.4g%s,",
                           mean->centre ? "swing" : "running mean", column.name,
                           from + mean->low * span, from + mean->high * span, unit);
  }
  const auto beyond = std::ranges::count_if(
      column.values, [&](double value) { return value < dimension.low || value > dimension.high; });
  return absl::StrFormat(
      "%s, from %.6g to %.6g%s%s,", column.name, dimension.low, dimension.high, unit,
      beyond == 0 ? "" : absl::StrCat(" with ", Counted(beyond, "outlier"), " held at the ends"));
}

}  // namespace

absl::StatusOr<Mapping> ChooseMapping(const DataTable& table, const MappingWishes& wishes) {
  ASSIGN_OR_RETURN(std::vector<int> pitches, FindColumns(table, "--pitch", wishes.pitches));
  ASSIGN_OR_RETURN(std::vector<int> levels, FindColumns(table, "--level", wishes.levels));
  ASSIGN_OR_RETURN(std::vector<int> angles, FindColumns(table, "--angle", wishes.angles));
  if (pitches.size() > kMostSeries) return Invalid("--pitch takes up to ", kMostSeries, " columns");
  if (pitches.empty() && !table.columns.empty()) pitches = {LikeliestMeasurement(table)};
  const bool events = pitches.empty() || LooksLikeEvents(table, table.columns[pitches[0]]);

  Mapping mapping;
  mapping.series.resize(std::max<size_t>(pitches.size(), 1));
  RETURN_IF_ERROR(ShareOut("--level", mapping.series.size(), levels));
  RETURN_IF_ERROR(ShareOut("--angle", mapping.series.size(), angles));
  ChoosePace(static_cast<double>(table.times.size()), events, wishes, mapping);
  // In a catalogue, the strong stand out of the rain of the weak, each from its side of the map.
  if (events && wishes.pitches.empty()) {
    const std::optional<int> strength = ColumnNamed(table, {"mag", "magnitude"});
    const std::optional<int> east = ColumnNamed(table, {"longitude", "lon", "lng", "long"});
    if (levels.empty() && strength && east) levels = {*strength};
    if (angles.empty() && east) angles = {*east};
  }

  const auto count = static_cast<int>(mapping.series.size());
  for (int k = 0; k < count; ++k) {
    Series& series = mapping.series[k];
    if (!pitches.empty()) series.pitch = DimensionOf(table, pitches[k], mapping);
    if (!levels.empty()) series.level = DimensionOf(table, levels[k], mapping);
    if (!angles.empty()) series.angle = DimensionOf(table, angles[k], mapping);
    ChooseRegister(k, count, pitches.empty() ? 1 : DistinctValues(table.columns[pitches[k]], 8),
                   series);
    // Short low bells would only rumble.
    const int lift = mapping.bells && mapping.rows_per_second > kSparse ? 12 : 0;
    series.lowest_note += lift;
    series.highest_note += lift;
  }
  // Notes that sound together agree in a pentatonic scale. A lone glide can have finer steps.
  mapping.scale = mapping.bells || count > 1 ? "pentatonic" : "major";
  if (!wishes.scale.empty()) mapping.scale = wishes.scale == "none" ? "" : wishes.scale;
  return mapping;
}

std::vector<std::string> DescribeMapping(const DataTable& table, const Mapping& mapping) {
  std::vector<std::string> lines = {absl::StrFormat(
      "%s, for %s in %s s (--voice, --seconds)", mapping.bells ? "bells" : "a glide",
      Counted(table.times.size(), "row"), FormatNumber(mapping.seconds))};
  std::set<int> heard;
  for (const Series& series : mapping.series) {
    std::string notes = NoteName(series.lowest_note);
    if (series.highest_note > series.lowest_note) notes += " to " + NoteName(series.highest_note);
    const auto add = [&](const std::optional<Dimension>& dimension, const std::string& what) {
      if (!dimension) return;
      lines.push_back(absl::StrCat(Shown(table, *dimension), " is the ", what));
      heard.insert(dimension->column);
    };
    add(series.pitch, absl::StrCat("pitch, ", notes, " (--pitch)"));
    if (!series.pitch)
      lines.push_back("no column of numbers is left for a pitch, so all are " + notes);
    add(series.level, "level (--level)");
    add(series.angle, "place, from left to right (--angle)");
  }
  if (!mapping.scale.empty()) lines.push_back("the scale is " + mapping.scale + " (--scale)");
  std::vector<std::string> unheard;
  for (int k = 0; k < std::ssize(table.columns); ++k) {
    if (!heard.contains(k)) unheard.push_back(table.columns[k].name);
  }
  if (!unheard.empty()) lines.push_back("not heard: " + absl::StrJoin(unheard, ", "));
  return lines;
}

}  // namespace temblor::cli
