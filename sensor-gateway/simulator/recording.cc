#include "sensor-gateway/simulator/recording.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/table/named_header.h"
#include "engine/table/number.h"
#include "engine/table/series.h"
#include "engine/table/time_heading.h"
#include "engine/table/time_order.h"
#include "engine/table/words.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

using tabular::Grid;

constexpr std::chrono::duration<double> kPingPeriod{0.06};
constexpr double kLongestRecordingSeconds = 1e8;
constexpr double kNearestCm = 2;
constexpr double kFarthestCm = 10'000;

// The centimetres in the unit of a header that names a distance.
std::optional<double> DistanceUnitOf(const std::string& header, const std::string& unit = "") {
  const std::vector<std::string> words = tabular::WordsOfHeader(header);
  if (words.empty() || (words.size() > 1 && !MeansDistance(words[0]))) return std::nullopt;
  return UnitCm(words.size() == 1 && MeansDistance(words[0]) ? unit : words.back());
}

bool NamesDistance(const std::string& header) { return DistanceUnitOf(header).has_value(); }

bool HasDistances(const Grid::Column& column) {
  return DistanceUnitOf(column.header, column.unit).has_value();
}

absl::StatusOr<Echo> ReadDistanceCell(string_view cell, double unit_cm) {
  if (cell.empty()) return Echo();
  const absl::StatusOr<Reading> reading = ParseOneReading(cell);
  if (!reading.ok()) {
    // A board does not part thousands, but a spreadsheet may.
    const std::optional<tabular::WrittenNumber> number = tabular::ParseNumber(cell);
    if (number && !number->in_doubt && number->unit.empty() && number->value >= 1000)
      return Echo(number->value * unit_cm);
    return Within(Quoted(cell), reading.status());
  }
  if (!reading->label.empty()) return Invalid(Quoted(cell), " is not a distance");
  if (!reading->number || reading->number == 0 || reading->number == -1) return Echo();
  if (reading->number < 0) return Invalid("a distance cannot be negative");
  return Echo(*reading->number * reading->unit_cm.value_or(unit_cm));
}

class RecordingReader {
 public:
  RecordingReader(const Setting& keys, tabular::Settings settings)
      : column_key_(keys.Find("column")),
        unit_key_(keys.Find("unit")),
        settings_(std::move(settings)) {}

  absl::StatusOr<std::vector<Ping>> Read(string_view text) {
    ASSIGN_OR_RETURN(const Grid grid, ReadCells(text));
    RETURN_IF_ERROR(
        Within(absl::StrCat("line ", std::max(grid.header_line, 1)), ChooseColumns(grid)));
    const tabular::NumberReader numbers(grid, settings_);
    const tabular::TimeSource source{grid, numbers, settings_, remarks_};
    ASSIGN_OR_RETURN(const tabular::RowTimes times, ReadTimes(source));
    tabular::Remarks unheard;
    const absl::StatusOr<tabular::Numbers> column = numbers.Read({grid, distances_}, unheard);
    ASSIGN_OR_RETURN(const std::vector<uint32_t> rows, ChooseRows(source, times));
    std::vector<Ping> pings;
    for (const uint32_t row : rows) {
      const string_view cell = grid.At(row, distances_);
      ASSIGN_OR_RETURN(const std::string plain, WithoutDoubt(cell, column, row));
      const absl::StatusOr<Echo> echo = ReadDistanceCell(plain, unit_cm_);
      // Nothing is known of that moment, not even that nobody was there.
      if (IsMissing(cell) || (!echo.ok() && tabular::MeansGap(cell))) continue;
      if (!echo.ok()) return Within(absl::StrCat("line ", grid.lines[row]), echo.status());
      const double elapsed = times.values[row] - times.values[rows[0]];
      const std::chrono::duration<double> time(times.columns.empty() ? elapsed * kPingPeriod.count()
                                                                     : elapsed);
      if (time.count() > kLongestRecordingSeconds)
        return Invalid("line ", grid.lines[row], ": it is years after the first");
      pings.push_back({time, *echo});
    }
    if (pings.empty()) return Invalid("line ", grid.lines.back(), ": there are no readings");
    const auto start = pings[0].time;
    for (Ping& ping : pings) ping.time -= start;
    return pings;
  }

  std::vector<std::string>& warnings() { return remarks_.warnings; }

 private:
  bool IsMissing(string_view cell) const {
    const std::optional<double> number = tabular::PlainNumber(cell);
    return IsOneOf(cell, {"unavailable", "unknown"}) || settings_.IsMissing(cell) ||
           (number && settings_.IsMissing(FormatNumber(*number)));
  }

  // The mark in 1.250 is what the column shows it to be, unless thousands would be out of reach.
  absl::StatusOr<std::string> WithoutDoubt(string_view cell,
                                           const absl::StatusOr<tabular::Numbers>& column,
                                           size_t row) {
    const std::optional<tabular::WrittenNumber> number = tabular::ParseNumber(cell);
    if (!number || !number->in_doubt) return std::string(cell);
    double value = number->value;
    const double cm = value * UnitCm(number->unit).value_or(unit_cm_);
    if (!column.ok() && number->mark == '.' && cm >= kNearestCm && 1000 * cm <= kFarthestCm) {
      // Version 0.1.0 played such a file.
      if (!std::exchange(doubt_told_, true))
        remarks_.Warn(column.status().message(), ". A decimal point is assumed.");
    } else if (1000 * cm <= kFarthestCm) {
      RETURN_IF_ERROR(column.status());
      if (column->values.empty() || std::isnan(column->values[row])) return std::string(cell);
      value = column->values[row];
    }
    return absl::StrCat(FormatNumber(value), number->unit);
  }

  // Where most cells are words such as "out of range", only its name shows the header.
  absl::StatusOr<Grid> ReadCells(string_view text) {
    absl::StatusOr<Grid> grid = tabular::ReadGrid(text, settings_, remarks_);
    if (settings_.header_line || (grid.ok() && std::ranges::any_of(grid->columns, HasDistances)))
      return grid;
    const auto is_header = [](const tabular::Cells& cells) {
      return std::ranges::any_of(cells, NamesDistance);
    };
    const auto header = tabular::FindNamedHeader(text, {NamesDistance, is_header});
    if (!header.ok() || !*header) return grid;
    settings_.header_line = (*header)->line;
    if (!settings_.separator && (*header)->separator != ' ')
      settings_.separator = (*header)->separator;
    remarks_ = {};
    return tabular::ReadGrid(text, settings_, remarks_);
  }

  absl::Status ChooseColumns(const Grid& grid) {
    ASSIGN_OR_RETURN(distances_, FindDistances(grid));
    const Grid::Column& column = grid.columns[distances_];
    std::optional<double> unit_cm = DistanceUnitOf(column.header, column.unit);
    if (!unit_cm) unit_cm = UnitCm(column.unit);
    if (unit_key_ != nullptr) unit_cm = UnitCm(unit_key_->text);
    if (!unit_cm) return NoUnit();
    unit_cm_ = *unit_cm;
    if (settings_.time.empty()) return ChooseElapsedTime(grid);
    return absl::OkStatus();
  }

  absl::Status NoUnit() const {
    if (unit_key_ != nullptr) return unit_key_->Error("must be mm, cm, m or in");
    return Invalid(
        "there must be a header that gives the unit, such as `seconds,cm` or `mm`; or set ",
        settings_.Spelt("unit", "cm"));
  }

  absl::StatusOr<size_t> FindDistances(const Grid& grid) {
    if (column_key_ != nullptr) {
      const absl::StatusOr<size_t> named = grid.Find(column_key_->text);
      if (named.ok()) return named;
      series_ = column_key_->text;
    }
    std::vector<size_t> found;
    for (int looseness = 0; looseness < 3 && found.empty(); ++looseness) {
      for (size_t i = 0; i < grid.columns.size(); ++i) {
        const Grid::Column& column = grid.columns[i];
        const bool measures =
            tabular::ReadTimeHeading(column).claim < tabular::TimeHeading::Claim::kHint &&
            tabular::SurveyColumn(grid, i) == tabular::TimeText::kNumbers;
        if (looseness == 0 ? HasDistances(column)
            : looseness == 1
                ? MeansDistance(column.name) || IsOneOf(column.name, {"state", "value"})
                : measures && unit_key_ != nullptr)
          found.push_back(i);
      }
    }
    if (found.empty() && unit_key_ == nullptr) return NoUnit();
    if (found.size() == 1) return found[0];
    return Invalid("there must be one column of distances; choose it with ",
                   settings_.Spelt("column", "NAME"));
  }

  // The board's own count of time is finer than any date beside it.
  absl::Status ChooseElapsedTime(const Grid& grid) {
    for (size_t i = 0; i < grid.columns.size(); ++i) {
      const tabular::TimeHeading heading = tabular::ReadTimeHeading(grid.columns[i]);
      const std::vector<std::string> words = tabular::WordsOfHeader(grid.columns[i].header);
      if (!IsOneOf(heading.unit, {"s", "ms"}) || grid.columns[i].name == "second" ||
          (words.size() > 1 && !IsOneOf(words[0], {"time", "t", "timestamp"})))
        continue;
      if (!settings_.time.empty())
        return Invalid("there must be one column of times; choose it with ",
                       settings_.Spelt("time", "NAME"));
      settings_.time = {grid.columns[i].name};
      bool points = false;
      bool commas = false;
      for (size_t row = 0; row < grid.rows(); ++row) {
        points = points || absl::StrContains(grid.At(row, i), '.');
        commas = commas || absl::StrContains(grid.At(row, i), ',');
      }
      // Pings come several to the second, so 1,500 s is one and a half.
      if (!settings_.decimal && heading.unit == "s" && points != commas)
        settings_.decimal = points ? '.' : ',';
    }
    return absl::OkStatus();
  }

  absl::StatusOr<tabular::RowTimes> ReadTimes(const tabular::TimeSource& source) {
    const Grid& grid = source.grid;
    ASSIGN_OR_RETURN(tabular::RowTimes times, tabular::ReadRowTimes(source));
    if (times.unit == "years" && settings_.time.empty()) {
      remarks_.Warn("The years do not pace a recording, so its rows are 60 ms apart.");
      settings_.time = {"none"};
      return tabular::ReadRowTimes(source);
    }
    if (times.kind == DataTable::TimeKind::kNumber) {
      return Invalid("line ", std::max(grid.header_line, 1),
                     ": name the column of times `seconds` or `ms`, or set ",
                     settings_.Spelt("time_unit", "s"));
    }
    for (size_t row = 0; row < grid.rows(); ++row) {
      if (std::isnan(times.values[row]))
        return Invalid("line ", grid.lines[row], ": ", Quoted(grid.At(row, times.columns[0])),
                       " is not a time");
    }
    tabular::Unwrap(source, times);
    const std::optional<size_t> back = tabular::FindDisorder(times);
    if (back && times.kind == DataTable::TimeKind::kSeconds && settings_.backwards.empty()) {
      return Invalid("line ", grid.lines[*back], ": its time goes backwards; set ",
                     settings_.Spelt("backwards", "restart"), " or ",
                     settings_.Spelt("backwards", "sort"));
    }
    return times;
  }

  absl::StatusOr<std::vector<uint32_t>> ChooseRows(const tabular::TimeSource& source,
                                                   const tabular::RowTimes& times) const {
    std::vector<uint32_t> rows = tabular::SortRows(times);
    ASSIGN_OR_RETURN(auto form, tabular::FindLongForm(source, times, rows));
    if (!form) {
      ASSIGN_OR_RETURN(const auto labels, tabular::FindSeriesColumn(source, times));
      if (series_.empty() || (labels && source.grid.At(0, *labels) == series_)) return rows;
      return source.grid.Find(series_).status();
    }
    const auto chosen = std::ranges::find(form->series, series_, &tabular::Series::label);
    if (chosen != form->series.end()) return std::move(chosen->rows);
    return Invalid("line ", source.grid.lines[form->series[1].rows[0]], ": the table has ",
                   form->series.size(), " series; choose one, such as ",
                   Quoted(form->series[0].label), ", with ", settings_.Spelt("column", "NAME"));
  }

  const Setting* column_key_;
  const Setting* unit_key_;
  tabular::Settings settings_;
  tabular::Remarks remarks_;
  size_t distances_ = 0;
  double unit_cm_ = 1;
  bool doubt_told_ = false;
  std::string series_;  // That `column` names, if it is no column.
};

}  // namespace

std::vector<Ping> Visit(double cm, std::chrono::duration<double> stay) {
  // Those after are enough for the gateway to see the visitor leave.
  constexpr int kBefore = 2;
  constexpr int kAfter = 10;
  const auto near = std::lround(stay / kPingPeriod);
  std::vector<Ping> pings;
  pings.reserve(kBefore + near + kAfter);
  for (int i = 0; i < kBefore + near + kAfter; ++i) {
    pings.push_back({i * kPingPeriod, i >= kBefore && i < kBefore + near ? Echo(cm) : Echo()});
  }
  return pings;
}

std::vector<TableKey> RecordingKeys() {
  std::vector<TableKey> keys = {
      {"column", "NAME", "The column of distances, or their series in a table of several"},
      {"unit", "UNIT", "Of distances whose header gives none: mm, cm, m or in"}};
  keys.insert(keys.end(), TableKeys().begin(), TableKeys().end());
  return keys;
}

absl::StatusOr<std::vector<Ping>> ParseRecording(string_view text, const Setting& keys,
                                                 std::vector<std::string>* warnings) {
  ASSIGN_OR_RETURN(tabular::Settings settings, tabular::ReadSettings(keys));
  RecordingReader reader(keys, std::move(settings));
  absl::StatusOr<std::vector<Ping>> pings = reader.Read(text);
  if (warnings != nullptr) *warnings = std::move(reader.warnings());
  if (pings.ok()) return pings;
  string_view message = pings.status().message();
  return absl::ConsumePrefix(&message, "line ") ? Invalid(message) : Invalid("1: ", message);
}

}  // namespace temblor::gateway
