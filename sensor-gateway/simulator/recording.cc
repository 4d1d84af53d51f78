#include "sensor-gateway/simulator/recording.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

constexpr std::chrono::duration<double> kPingPeriod{0.06};
constexpr double kLongestRecordingSeconds = 1e8;

struct Column {
  size_t index = 0;
  double unit = 1;  // In centimetres or seconds.
};

struct Header {
  char separator = ',';
  size_t cells = 0;
  std::vector<Column> distances;
  std::vector<Column> times;
  bool unitless_time = false;
};

std::vector<std::string> SplitCells(string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (c == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) {
    cell = std::string(absl::StripAsciiWhitespace(absl::StrReplaceAll(cell, {{"\u00a0", " "}})));
  }
  return cells;
}

std::optional<double> UnitSeconds(string_view word) {
  if (word == "s" || word == "sec" || word == "seconds") return 1;
  if (word == "ms" || word == "millis" || word == "milliseconds") return 0.001;
  return std::nullopt;
}

Header ReadHeader(string_view line) {
  const size_t separator = line.find_first_of(",;\t|");
  // With one column, a comma can only mark decimals.
  Header header{.separator = separator == string_view::npos ? ';' : line[separator]};
  for (const std::string& cell : SplitCells(absl::AsciiStrToLower(line), header.separator)) {
    const size_t index = header.cells++;
    const std::vector<std::string> words =
        absl::StrSplit(cell, absl::ByAnyChar(" _-()[]/#"), absl::SkipEmpty());
    if (words.empty()) continue;
    const bool time = words[0] == "time" || words[0] == "t" || words[0] == "timestamp";
    const std::optional<double> cm = UnitCm(words.back());
    const std::optional<double> seconds = UnitSeconds(words.back());
    if (cm && (words.size() == 1 || MeansDistance(words[0]))) {
      header.distances.push_back({index, *cm});
    } else if (seconds && (words.size() == 1 || time)) {
      header.times.push_back({index, *seconds});
    } else if (time) {
      header.unitless_time = true;
    }
  }
  return header;
}

absl::Status CheckHeader(const Header& header) {
  if (header.distances.size() > 1 || header.times.size() > 1) {
    return Invalid("there must be one column of distances, and at most one of times");
  }
  if (header.times.empty() && header.unitless_time) {
    return Invalid("name the column of times `seconds` or `ms`");
  }
  return absl::OkStatus();
}

absl::StatusOr<Echo> ReadDistanceCell(const std::string& cell, double unit_cm) {
  if (cell.empty()) return Echo();
  const absl::StatusOr<Reading> reading = ParseOneReading(cell);
  RETURN_IF_ERROR(Within(Quoted(cell), reading.status()));
  if (!reading->label.empty()) return Invalid(Quoted(cell), " is not a distance");
  if (!reading->number || reading->number == 0 || reading->number == -1) return Echo();
  if (reading->number < 0) return Invalid("a distance cannot be negative");
  return Echo(*reading->number * reading->unit_cm.value_or(unit_cm));
}

absl::StatusOr<double> ReadTimeCell(const std::string& cell, double unit_seconds) {
  const size_t comma = cell.find(',');
  if (unit_seconds < 1 && comma != std::string::npos && cell.size() - comma == 4) {
    return Invalid("the comma in ", Quoted(cell), " may mark decimals or thousands");
  }
  double number = 0;
  if (!absl::SimpleAtod(absl::StrReplaceAll(cell, {{",", "."}}), &number) ||
      !std::isfinite(number)) {
    return Invalid(Quoted(cell), " is not a time");
  }
  return number * unit_seconds;
}

// `start` is the time in the first row.
absl::Status AddRow(const Header& header, string_view line, double& start,
                    std::vector<Ping>& pings) {
  std::vector<std::string> cells = SplitCells(line, header.separator);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (cells.empty()) return absl::OkStatus();
  if (cells.size() > header.cells) {
    return Invalid("it has ", cells.size(), " cells, and the header has ", header.cells);
  }
  cells.resize(header.cells);
  Ping ping{.time = kPingPeriod * static_cast<double>(pings.size())};
  const Column& distance = header.distances[0];
  ASSIGN_OR_RETURN(ping.echo, ReadDistanceCell(cells[distance.index], distance.unit));
  for (const Column& time : header.times) {
    ASSIGN_OR_RETURN(const double seconds, ReadTimeCell(cells[time.index], time.unit));
    if (pings.empty()) start = seconds;
    ping.time = std::chrono::duration<double>(seconds - start);
    if (!pings.empty() && ping.time < pings.back().time) return Invalid("its time goes backwards");
    if (seconds - start > kLongestRecordingSeconds) return Invalid("it is years after the first");
  }
  pings.push_back(ping);
  return absl::OkStatus();
}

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

absl::StatusOr<std::vector<Ping>> ParseRecording(string_view text) {
  std::vector<Ping> pings;
  Header header;
  double start = 0;
  int number = 0;
  for (const string_view line : absl::StrSplit(text, '\n')) {
    const std::string location = absl::StrCat(++number);
    if (header.distances.empty()) {  // Whatever stands above the header is a title.
      header = ReadHeader(line);
      if (!header.distances.empty()) RETURN_IF_ERROR(Within(location, CheckHeader(header)));
    } else if (!absl::StartsWith(line, "# ")) {  // A comment, unlike a spreadsheet's #DIV/0!.
      RETURN_IF_ERROR(Within(location, AddRow(header, line, start, pings)));
    }
  }
  if (header.distances.empty()) {
    return Invalid("1: there must be a header that gives the unit, such as `seconds,cm` or `mm`");
  }
  if (pings.empty()) return Invalid(number, ": there are no readings");
  return pings;
}

}  // namespace temblor::gateway
