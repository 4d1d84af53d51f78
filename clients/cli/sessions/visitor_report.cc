#include "clients/cli/sessions/visitor_report.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "base/printable.h"
#include "clients/cli/sessions/wording.h"
#include "clients/cli/table.h"
#include "clients/cli/terminal.h"
#include "server/archive/span_files.h"

namespace temblor::cli {
namespace {

using BySensor = google::protobuf::Map<std::string, int64_t>;
using Cells = std::vector<std::string>;
using Period = v1::VisitorCounts::Period;

// Of a time in RFC 3339.
constexpr size_t kMonthDigits = 7;
constexpr size_t kDayDigits = 10;
constexpr size_t kMinuteDigits = 16;
constexpr size_t kSecondDigits = 19;
constexpr size_t kOffsetAt = 23;

std::string Shortened(const std::string& time, size_t digits) {
  std::string text = time.substr(0, digits);
  std::ranges::replace(text, 'T', ' ');
  return text;
}

int64_t SumOf(const BySensor& visitors) {
  int64_t sum = 0;
  for (const auto& [sensor, count] : visitors) sum += count;
  return sum;
}

// `heading` is the row's own cells, and a cell for each sensor follows.
Cells WithCounts(Cells heading, const v1::VisitorScope& scope, const BySensor& visitors,
                 const char* unknown) {
  for (const std::string& sensor : scope.sensors()) {
    heading.push_back(visitors.contains(sensor) ? absl::StrCat(visitors.at(sensor)) : unknown);
  }
  return heading;
}

Cells WithSensors(Cells heading, const v1::VisitorScope& scope) {
  heading.insert(heading.end(), scope.sensors().begin(), scope.sensors().end());
  return heading;
}

void PrintCsvRow(const Cells& cells, bool is_text = false) {
  const auto append = [&](std::string* out, const std::string& cell) {
    *out += is_text ? server::CsvCell(cell) : cell;
  };
  PrintFileContents(absl::StrJoin(cells, ",", append) + "\r\n");
}

nlohmann::ordered_json ScopeAsJson(const v1::VisitorScope& scope) {
  return {{"from", scope.from()},
          {"to", scope.to()},
          {"time_zone", scope.time_zone()},
          {"sensors", WithSensors({}, scope)},
          {"imported_sessions", std::vector<int64_t>(scope.imported_sessions().begin(),
                                                     scope.imported_sessions().end())}};
}

void AddVisitorsToJson(const BySensor& visitors, nlohmann::ordered_json& object) {
  object["visitors"] = nullptr;
  if (!visitors.empty()) object["visitors"] = SumOf(visitors);
  object["by_sensor"] = std::map<std::string, int64_t>(visitors.begin(), visitors.end());
}

double InSecondsOf(int64_t ms) { return static_cast<double>(ms) / 1000; }

void PrintScopeNotes(const v1::VisitorScope& scope) {
  std::cout << "Times are in "
            << (scope.time_zone().empty() ? "the zone of the computer with the log"
                                          : scope.time_zone())
            << ".";
  if (!scope.site_time_zone().empty()) {
    std::cout << " For the installation's own, add --time-zone "
              << PrintableLine(scope.site_time_zone());
  }
  std::cout << "\n";
  if (!scope.imported_sessions().empty()) {
    std::cout << "This includes imported sessions: "
              << absl::StrJoin(scope.imported_sessions(), ", ") << ".\n";
  }
  if (scope.sensors_size() > 1) {
    std::cout << "Someone who passes two sensors is counted by each, so their sum is no count of "
                 "people.\n";
  }
}

std::string UnitName(const v1::VisitorCounts& counts) {
  return v1::CountVisitorsRequest::Unit_Name(counts.by());
}

// An hour that the clock showed twice has its offset from UTC.
Cells NamesOfPeriods(const std::vector<Period>& periods, v1::CountVisitorsRequest::Unit by) {
  const size_t digits = by == v1::CountVisitorsRequest::HOUR  ? kMinuteDigits
                        : by == v1::CountVisitorsRequest::DAY ? kDayDigits
                                                              : kMonthDigits;
  std::map<std::string, int> uses;
  for (const Period& period : periods) ++uses[Shortened(period.start(), digits)];
  Cells names;
  for (const Period& period : periods) {
    const std::string name = Shortened(period.start(), digits);
    const bool twice = uses[name] > 1 && period.start().size() > kOffsetAt;
    names.push_back(twice ? name + period.start().substr(kOffsetAt) : name);
  }
  return names;
}

bool IsUnlogged(const Period& period) {
  return period.logged_ms() == 0 && period.visitors().empty();
}

// In hours, since ten days would read as ten of the calendar's.
std::string LoggedTime(const Period& period) {
  if (period.logged_ms() == 0) return "not logged";
  const int64_t seconds = period.logged_ms() / 1000;
  return absl::StrFormat("%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

void PrintCountsAsText(const v1::VisitorCounts& counts, const std::vector<Period>& periods) {
  const v1::VisitorScope& scope = counts.scope();
  const auto row_of = [&](const std::string& name, const Period& period) {
    return WithCounts({name, LoggedTime(period)}, scope, period.visitors(), "-");
  };
  int64_t most = 1;
  for (const Period& period : periods) most = std::max(most, SumOf(period.visitors()));
  const Cells names = NamesOfPeriods(periods, counts.by());
  std::vector<Cells> rows = {WithSensors({UnitName(counts), "LOGGED"}, scope)};
  for (size_t i = 0; i < periods.size(); ++i) {
    // A long time without a log takes its first row and its last.
    const auto unlogged = [&](size_t index) {
      return index < periods.size() && IsUnlogged(periods[index]);
    };
    if (unlogged(i - 1) && unlogged(i) && unlogged(i + 1)) {
      if (!unlogged(i - 2)) rows.push_back({"..."});
      continue;
    }
    rows.push_back(row_of(names[i], periods[i]));
    if (scope.sensors_size() == 1) rows.back().push_back(BarOf(SumOf(periods[i].visitors()), most));
  }
  rows.push_back(row_of("Total", counts.total()));
  PrintTable(rows);
  std::cout << "\n";
  if (scope.sensors().empty()) {
    std::cout << (counts.total().logged_ms() > 0 ? "No sensor was counting visitors then"
                                                 : "Nothing of that time is in the log")
              << ", so the count is unknown.\n";
  }
  PrintScopeNotes(scope);
}

std::string LevelOf(const v1::Highlights::Span& span) {
  return absl::StrFormat("%.1f", span.level_db());
}

void PrintHighlightsAsText(const v1::Highlights& highlights, bool loudest) {
  const v1::VisitorScope& scope = highlights.scope();
  std::vector<Cells> rows = {WithSensors({"RANK", "START", "LENGTH", "SESSION", "FROM"}, scope)};
  if (loudest) rows.back().push_back("LEVEL");
  for (const v1::Highlights::Span& span : highlights.spans()) {
    rows.push_back(WithCounts({absl::StrCat(rows.size()), Shortened(span.start(), kSecondDigits),
                               FormatPlayingTime(Ticks(span.to_tick() - span.from_tick())),
                               absl::StrCat(span.session()), TickAsSeconds(span.from_tick())},
                              scope, span.visitors(), "-"));
    if (loudest) rows.back().push_back(LevelOf(span) + " dB");
    if (span.rooms_silent()) rows.back().emplace_back("(rooms closed or muted)");
  }
  if (rows.size() > 1) {
    PrintTable(rows);
    std::cout << "\n";
  } else {
    std::cout << (highlights.logged_ms() == 0 ? "Nothing is in the log"
                  : loudest                   ? "The rooms were silent in what is logged"
                  : scope.sensors().empty()   ? "No sensor was counting visitors"
                                              : "No visitor came in what is logged")
              << " from " << Shortened(scope.from(), kMinuteDigits) << " to "
              << Shortened(scope.to(), kMinuteDigits) << ".\n";
  }
  PrintScopeNotes(scope);
}

nlohmann::ordered_json HighlightAsJson(const v1::Highlights::Span& span) {
  nlohmann::ordered_json object = {
      {"time", span.start()},      {"seconds", InSecondsOf(span.to_tick() - span.from_tick())},
      {"session", span.session()}, {"from_tick", span.from_tick()},
      {"to_tick", span.to_tick()}, {"rooms_silent", span.rooms_silent()}};
  if (span.has_level_db()) object["level_db"] = std::round(span.level_db() * 10) / 10;
  AddVisitorsToJson(span.visitors(), object);
  return object;
}

}  // namespace

void PrintVisitorCounts(const v1::VisitorCounts& counts, ReportForm form) {
  std::vector<Period> periods(counts.periods().begin(), counts.periods().end());
  while (!periods.empty() && periods.back().future()) periods.pop_back();
  if (form == ReportForm::kText) return PrintCountsAsText(counts, periods);
  const std::string unit = absl::AsciiStrToLower(UnitName(counts));
  if (form == ReportForm::kCsv) {
    PrintCsvRow(WithSensors({unit, "logged_seconds"}, counts.scope()), /*is_text=*/true);
    const Cells names = NamesOfPeriods(periods, counts.by());
    for (size_t i = 0; i < periods.size(); ++i) {
      PrintCsvRow(WithCounts({names[i], TickAsSeconds(periods[i].logged_ms())}, counts.scope(),
                             periods[i].visitors(), ""));
    }
    return;
  }
  const auto add = [](const Period& period, nlohmann::ordered_json& object) {
    object["logged_seconds"] = InSecondsOf(period.logged_ms());
    AddVisitorsToJson(period.visitors(), object);
  };
  nlohmann::ordered_json report = ScopeAsJson(counts.scope());
  report["by"] = unit;
  add(counts.total(), report);
  nlohmann::ordered_json& list = report["periods"] = nlohmann::ordered_json::array();
  for (const Period& period : periods) {
    list.push_back({{"time", period.start()}, {"seconds", InSecondsOf(period.length_ms())}});
    add(period, list.back());
  }
  PrintLogJson(report);
}

void PrintHighlights(const v1::Highlights& highlights, bool loudest, ReportForm form) {
  if (form == ReportForm::kText) return PrintHighlightsAsText(highlights, loudest);
  if (form == ReportForm::kCsv) {
    PrintCsvRow(
        WithSensors({"time", "seconds", "session", "from_seconds", "level_db"}, highlights.scope()),
        /*is_text=*/true);
    for (const v1::Highlights::Span& span : highlights.spans()) {
      PrintCsvRow(WithCounts({span.start(), TickAsSeconds(span.to_tick() - span.from_tick()),
                              absl::StrCat(span.session()), TickAsSeconds(span.from_tick()),
                              loudest ? LevelOf(span) : ""},
                             highlights.scope(), span.visitors(), ""));
    }
    return;
  }
  nlohmann::ordered_json report = ScopeAsJson(highlights.scope());
  report["logged_seconds"] = InSecondsOf(highlights.logged_ms());
  nlohmann::ordered_json& list = report["spans"] = nlohmann::ordered_json::array();
  for (const v1::Highlights::Span& span : highlights.spans()) list.push_back(HighlightAsJson(span));
  PrintLogJson(report);
}

}  // namespace temblor::cli
