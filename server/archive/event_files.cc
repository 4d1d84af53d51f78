#include <absl/strings/match.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <nlohmann/json.hpp>

#include "server/archive/span_files.h"
#include "server/log/session_lookup.h"

namespace temblor::server {
namespace {

absl::Status WriteEach(const LogReader& reader, int64_t session, TickSpan span,
                       const ByteSink& sink,
                       const std::function<std::string(const LoggedEvent&)>& format) {
  return reader.EachEvent(session, span, [&](const std::vector<LoggedEvent>& events) {
    std::string text;
    for (const LoggedEvent& event : events) text += format(event);
    return sink(text);
  });
}

}  // namespace

std::string CsvCell(string_view text) {
  // A spreadsheet may skip white space before it looks for a formula, and may split at a semicolon.
  constexpr string_view kRiskyStarts = "=+-@ \t\r\n";
  const bool risky = !text.empty() && absl::StrContains(kRiskyStarts, text.front());
  std::string cell = absl::StrCat(risky ? "'" : "", text);
  if (cell.find_first_of("\",;\t\r\n") == std::string::npos) return cell;
  return absl::StrCat("\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
}

absl::Status WriteEventsCsv(const LogReader& reader, int64_t session, TickSpan span,
                            absl::TimeZone zone, const ByteSink& sink) {
  RETURN_IF_ERROR(sink("tick,time,kind,instrument,combination,source\r\n"));
  return WriteEach(reader, session, span, sink, [&](const LoggedEvent& logged) {
    const Event& event = logged.event;
    return absl::StrFormat("%d,%s,%s,%s,%d,%s\r\n", Count(event.tick), IsoTime(logged.time, zone),
                           CsvCell(event.kind), CsvCell(event.instrument), event.combination,
                           CsvCell(event.source));
  });
}

absl::Status WriteEventsJson(const LogReader& reader, int64_t session, TickSpan span,
                             absl::TimeZone zone, const ByteSink& sink) {
  RETURN_IF_ERROR(sink("["));
  const char* separator = "\n";
  RETURN_IF_ERROR(WriteEach(reader, session, span, sink, [&](const LoggedEvent& logged) {
    const Event& event = logged.event;
    const nlohmann::ordered_json object = {{"tick", Count(event.tick)},
                                           {"time", IsoTime(logged.time, zone)},
                                           {"kind", event.kind},
                                           {"instrument", event.instrument},
                                           {"combination", event.combination},
                                           {"source", event.source}};
    return absl::StrCat(std::exchange(separator, ",\n"),
                        object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }));
  return sink("\n]\n");
}

}  // namespace temblor::server
