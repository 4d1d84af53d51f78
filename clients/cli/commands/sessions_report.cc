#include "clients/cli/commands/sessions_report.h"

#include <iostream>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <nlohmann/json.hpp>

#include "clients/cli/table.h"
#include "server/archive/overview.h"
#include "server/archive/span_files.h"
#include "server/log/session_lookup.h"

namespace temblor::cli {
namespace {

using server::FormatMoment;
using server::IsoTime;
using server::SessionInfo;

// A longer session's visitors are shown by the day.
constexpr size_t kMostHoursShown = 48;

void PrintLogJson(const nlohmann::ordered_json& value) {
  std::cout << value.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << "\n";
}

// Whether an open session is still playing, only its server knows.
const char* StateOfSession(const SessionInfo& session) {
  if (session.imported) return "imported";
  return session.ended ? "ended" : "open";
}

nlohmann::ordered_json SessionAsJson(const SessionInfo& session) {
  return {{"id", session.id},
          {"title", session.title},
          {"start_time", IsoTime(session.started)},
          {"end_time", IsoTime(session.end_wall_time)},
          {"first_tick", Count(session.first)},
          {"end_tick", Count(session.end)},
          {"ended", session.ended},
          {"imported", session.imported},
          {"events", session.events},
          {"visitors", session.visitors}};
}

std::string TickAsSeconds(Tick tick) {
  return absl::StrFormat("%d.%03d", Count(tick) / kTickRate, Count(tick) % kTickRate);
}

void PrintVisitors(const std::map<absl::Time, int>& hours) {
  const bool by_day = hours.size() > kMostHoursShown;
  std::map<std::string, int> periods;
  int most = 1;
  for (const auto& [hour, visitors] : hours) {
    const char* format = by_day ? "%Y-%m-%d" : "%Y-%m-%d %H:00";
    most =
        std::max(most, periods[absl::FormatTime(format, hour, absl::LocalTimeZone())] += visitors);
  }
  constexpr int64_t kLongestBar = 40;
  std::vector<std::vector<std::string>> rows = {{by_day ? "DAY" : "HOUR", "VISITORS", ""}};
  for (const auto& [period, visitors] : periods) {
    const int64_t bar = most <= kLongestBar ? visitors : (visitors * kLongestBar + most - 1) / most;
    rows.push_back({period, absl::StrCat(visitors), std::string(bar, '#')});
  }
  std::cout << "\n";
  PrintTable(rows);
}

std::string TotalWithKinds(const server::Tally& tally) {
  int64_t total = 0;
  for (const auto& [kind, count] : tally) total += count;
  if (total == 0) return "0";
  const auto append = [](std::string* out, const auto& entry) {
    absl::StrAppend(out, entry.second, " ", entry.first);
  };
  return absl::StrCat(total, " (", absl::StrJoin(tally, ", ", append), ")");
}

// "2:05:09", or "3 d 2:05:09".
std::string FormatPlayingTime(Ticks length) {
  const int64_t seconds = length.count() / kTickRate;
  const int64_t days = seconds / 86400;
  return absl::StrFormat("%s%d:%02d:%02d", days > 0 ? absl::StrCat(days, " d ") : "",
                         seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
}

}  // namespace

absl::Status PrintSessions(const server::LogReader& reader, bool json) {
  ASSIGN_OR_RETURN(const auto sessions, reader.Sessions());
  if (json) {
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const SessionInfo& session : sessions) list.push_back(SessionAsJson(session));
    PrintLogJson(list);
    return absl::OkStatus();
  }
  std::vector<std::vector<std::string>> rows = {
      {"ID", "STARTED", "LENGTH", "EVENTS", "VISITORS", "STATE", "TITLE"}};
  for (const SessionInfo& session : sessions) {
    rows.push_back({absl::StrCat(session.id), FormatMoment(session.started),
                    FormatPlayingTime(session.end - session.first), absl::StrCat(session.events),
                    absl::StrCat(session.visitors), StateOfSession(session), session.title});
  }
  PrintTable(rows);
  return absl::OkStatus();
}

absl::Status PrintSession(const server::LogReader& reader, const SessionInfo& session,
                          std::optional<int> version, bool json) {
  const server::TickSpan span{session.first, session.end};
  ASSIGN_OR_RETURN(const SceneSource scene, reader.Source(session.id, version));
  ASSIGN_OR_RETURN(const auto versions, reader.Versions(session.id));
  ASSIGN_OR_RETURN(const server::Tally events, server::EventsByKind(reader, session.id, span));
  ASSIGN_OR_RETURN(const server::Tally inputs, server::InputsByKind(reader, session.id, span));
  ASSIGN_OR_RETURN(const auto hours, server::VisitorsByHour(reader, session.id, span));
  std::vector<std::string> files;
  files.reserve(scene.assets.size());
  for (const auto& [name, file] : scene.assets) files.emplace_back(FileNameOf(name));

  if (json) {
    nlohmann::ordered_json report = SessionAsJson(session);
    report["engine_revision"] = session.engine_revision;
    report["scene"] = {{"name", scene.name},
                       {"text", scene.text},
                       {"overrides", scene.overrides},
                       {"files", files}};
    for (const server::SceneVersion& each : versions) {
      report["versions"].push_back({{"version", each.number},
                                    {"tick", Count(each.tick)},
                                    {"time", IsoTime(each.time)},
                                    {"sender", each.sender}});
    }
    report["events_by_kind"] = events;
    report["inputs_by_kind"] = inputs;
    nlohmann::ordered_json& list = report["visitors_by_hour"] = nlohmann::ordered_json::array();
    for (const auto& [hour, visitors] : hours) {
      list.push_back({{"time", IsoTime(hour)}, {"visitors", visitors}});
    }
    PrintLogJson(report);
    return absl::OkStatus();
  }

  std::vector<std::vector<std::string>> rows = {
      {"Session", absl::StrCat(session.id, " (", StateOfSession(session), ")")},
      {"Title", session.title},
      {"Scene", scene.name}};
  if (!scene.overrides.empty()) rows.push_back({"Set", absl::StrJoin(scene.overrides, " ")});
  if (!files.empty()) rows.push_back({"Files", absl::StrJoin(files, ", ")});
  rows.insert(rows.end(), {{"From", absl::StrCat(FormatMoment(session.started), ", at ",
                                                 TickAsSeconds(span.from), " s")},
                           {"To", absl::StrCat(FormatMoment(session.end_wall_time), ", at ",
                                               TickAsSeconds(span.to), " s")},
                           {"Length", FormatPlayingTime(span.length())},
                           {"Events", TotalWithKinds(events)},
                           {"Inputs", TotalWithKinds(inputs)},
                           {"Visitors", absl::StrCat(session.visitors)}});
  for (const server::SceneVersion& each : versions) {
    if (versions.back().number == 1) break;
    rows.push_back({absl::StrCat("Version ", each.number),
                    absl::StrCat(FormatMoment(each.time), ", at ", TickAsSeconds(each.tick), " s",
                                 each.sender.empty() ? "" : ", by " + each.sender)});
  }
  PrintTable(rows);
  if (session.visitors > 0) PrintVisitors(hours);
  return absl::OkStatus();
}

absl::Status PrintLoggedEvents(const server::LogReader& reader, int64_t session,
                               server::TickSpan span, bool json) {
  if (json) {
    return server::WriteEventsJson(reader, session, span, [](string_view text) {
      std::cout << text;
      return absl::OkStatus();
    });
  }
  // A month has too many events to hold, so each batch is a table of its own.
  std::vector<std::vector<std::string>> rows = {
      {"SECONDS", "TIME", "KIND", "INSTRUMENT", "COMBINATION", "SOURCE"}};
  bool any = false;
  RETURN_IF_ERROR(reader.EachEvent(session, span, [&](const auto& events) {
    if (std::exchange(any, true)) std::cout << "\n";
    for (const auto& [event, time] : events) {
      rows.push_back({TickAsSeconds(event.tick), FormatMoment(time), event.kind, event.instrument,
                      event.instrument.empty() ? "" : absl::StrCat(event.combination),
                      event.source});
    }
    PrintTable(rows);
    rows.resize(1);
    return absl::OkStatus();
  }));
  if (!any) PrintTable(rows);
  return absl::OkStatus();
}

void PrintCuts(const std::vector<server::Cut>& cuts, bool dry_run, bool json) {
  if (json) {
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const auto& [session, span, whole] : cuts) {
      list.push_back({{"id", session},
                      {"from_tick", Count(span.from)},
                      {"to_tick", Count(span.to)},
                      {"whole", whole}});
    }
    PrintLogJson(list);
    return;
  }
  if (cuts.empty()) std::cout << "Nothing is that old.\n";
  for (const auto& [session, span, whole] : cuts) {
    const std::string length = FormatPlayingTime(span.length());
    std::cout << (dry_run ? "Would remove " : "Removed ")
              << (whole ? absl::StrCat("session ", session, " (", length, ").\n")
                        : absl::StrCat("the first ", length, " of session ", session, ".\n"));
  }
}

}  // namespace temblor::cli
