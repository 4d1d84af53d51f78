#include "clients/cli/sessions/report.h"

#include <iostream>
#include <map>

#include <absl/strings/str_join.h>

#include "clients/cli/sessions/wording.h"
#include "clients/cli/table.h"
#include "server/log/session_lookup.h"

namespace temblor::cli {
namespace {

using KindCounts = std::map<std::string, int64_t>;

// A longer session's visitors are shown by the day.
constexpr int kMostHoursShown = 48;

std::string MomentAt(int64_t unix_ms) {
  return server::FormatMoment(absl::FromUnixMillis(unix_ms));
}
std::string IsoTimeAt(int64_t unix_ms) { return server::IsoTime(absl::FromUnixMillis(unix_ms)); }

std::string MomentAndTick(int64_t unix_ms, int64_t tick) {
  return absl::StrCat(MomentAt(unix_ms), ", at ", TickAsSeconds(tick), " s");
}

// Whether an open session is still playing, only its server knows.
const char* StateOfSession(const v1::Session& session) {
  if (session.imported()) return "imported";
  return session.ended() ? "ended" : "open";
}

std::string LengthOfSession(const v1::Session& session) {
  return FormatPlayingTime(Ticks(session.end_tick() - session.first_tick()));
}

nlohmann::ordered_json SessionAsJson(const v1::Session& session) {
  return {{"id", session.id()},
          {"title", session.title()},
          {"start_time", IsoTimeAt(session.started_unix_ms())},
          {"end_time", IsoTimeAt(session.end_unix_ms())},
          {"first_tick", session.first_tick()},
          {"end_tick", session.end_tick()},
          {"ended", session.ended()},
          {"imported", session.imported()},
          {"events", session.events()},
          {"visitors", session.visitors()}};
}

void PrintVisitors(const v1::Summary& summary) {
  const bool by_day = summary.hours_size() > kMostHoursShown;
  std::map<std::string, int> periods;
  int most = 1;
  for (const v1::Overview::Hour& hour : summary.hours()) {
    const std::string start = MomentAt(hour.start_unix_ms());
    most = std::max(most, periods[start.substr(0, by_day ? 10 : 16)] += hour.visitors());
  }
  std::vector<std::vector<std::string>> rows = {{by_day ? "DAY" : "HOUR", "VISITORS", ""}};
  for (const auto& [period, visitors] : periods) {
    rows.push_back({period, absl::StrCat(visitors), BarOf(visitors, most)});
  }
  std::cout << "\n";
  PrintTable(rows);
}

KindCounts InOrder(const google::protobuf::Map<std::string, int64_t>& counts) {
  return {counts.begin(), counts.end()};
}

std::string TotalWithKinds(const KindCounts& tally) {
  int64_t total = 0;
  for (const auto& [kind, count] : tally) total += count;
  if (total == 0) return "0";
  const auto append = [](std::string* out, const auto& entry) {
    absl::StrAppend(out, entry.second, " ", entry.first);
  };
  return absl::StrCat(total, " (", absl::StrJoin(tally, ", ", append), ")");
}

std::string SenderOfVersion(const std::optional<v1::LoggedScene>& scene, int version) {
  return scene && scene->senders().contains(version) ? scene->senders().at(version) : "";
}

nlohmann::ordered_json SummaryAsJson(const v1::Summary& summary,
                                     const std::optional<v1::LoggedScene>& scene) {
  const auto listed = [](const auto& texts) {
    return std::vector<std::string>(texts.begin(), texts.end());
  };
  nlohmann::ordered_json report = SessionAsJson(summary.session());
  report["engine_revision"] = summary.engine_revision();
  report["scene"]["name"] = summary.scene_name();
  if (scene) {
    report["scene"]["text"] = scene->text();
    report["scene"]["overrides"] = listed(scene->overrides());
  }
  report["scene"]["files"] = listed(summary.scene_files());
  for (const v1::Summary::Version& each : summary.versions()) {
    report["versions"].push_back(
        {{"version", each.number()}, {"tick", each.tick()}, {"time", IsoTimeAt(each.unix_ms())}});
    if (scene) report["versions"].back()["sender"] = SenderOfVersion(scene, each.number());
  }
  report["events_by_kind"] = InOrder(summary.events_by_kind());
  report["inputs_by_kind"] = InOrder(summary.inputs_by_kind());
  nlohmann::ordered_json& list = report["visitors_by_hour"] = nlohmann::ordered_json::array();
  for (const v1::Overview::Hour& hour : summary.hours()) {
    list.push_back({{"time", IsoTimeAt(hour.start_unix_ms())}, {"visitors", hour.visitors()}});
  }
  return report;
}

}  // namespace

void PrintSessions(const v1::SessionList& list, bool json) {
  nlohmann::ordered_json objects = nlohmann::ordered_json::array();
  std::vector<std::vector<std::string>> rows = {
      {"ID", "STARTED", "LENGTH", "EVENTS", "VISITORS", "STATE", "TITLE"}};
  for (int i = list.sessions_size() - 1; i >= 0; --i) {
    const v1::Session& session = list.sessions(i);
    objects.push_back(SessionAsJson(session));
    rows.push_back({absl::StrCat(session.id()), MomentAt(session.started_unix_ms()),
                    LengthOfSession(session), absl::StrCat(session.events()),
                    absl::StrCat(session.visitors()), StateOfSession(session), session.title()});
  }
  json ? PrintLogJson(objects) : PrintTable(rows);
}

void PrintSession(const v1::Summary& summary, const std::optional<v1::LoggedScene>& scene,
                  bool json) {
  if (json) return PrintLogJson(SummaryAsJson(summary, scene));
  const v1::Session& session = summary.session();
  std::vector<std::vector<std::string>> rows = {
      {"Session", absl::StrCat(session.id(), " (", StateOfSession(session), ")")},
      {"Title", session.title()},
      {"Scene", summary.scene_name()}};
  if (scene && !scene->overrides().empty())
    rows.push_back({"Set", absl::StrJoin(scene->overrides(), " ")});
  if (!summary.scene_files().empty())
    rows.push_back({"Files", absl::StrJoin(summary.scene_files(), ", ")});
  rows.insert(rows.end(), {{"From", MomentAndTick(session.started_unix_ms(), session.first_tick())},
                           {"To", MomentAndTick(session.end_unix_ms(), session.end_tick())},
                           {"Length", LengthOfSession(session)},
                           {"Events", TotalWithKinds(InOrder(summary.events_by_kind()))},
                           {"Inputs", TotalWithKinds(InOrder(summary.inputs_by_kind()))},
                           {"Visitors", absl::StrCat(session.visitors())}});
  for (const v1::Summary::Version& each : summary.versions()) {
    if (summary.versions().rbegin()->number() == 1) break;
    const std::string sender = SenderOfVersion(scene, each.number());
    rows.push_back(
        {absl::StrCat("Version ", each.number()),
         MomentAndTick(each.unix_ms(), each.tick()) + (sender.empty() ? "" : ", by " + sender)});
  }
  PrintTable(rows);
  if (session.visitors() > 0) PrintVisitors(summary);
}

absl::Status PrintLoggedEvents(const LogSource& log, const v1::FoundSpan& span) {
  v1::ListEventsRequest request;
  request.set_session(span.session().id());
  request.set_from_tick(span.from_tick());
  request.set_to_tick(span.to_tick());
  request.set_whole_ticks(true);
  // A month has too many events to hold, so each batch is a table of its own.
  for (bool first = true;; first = false) {
    ASSIGN_OR_RETURN(const v1::EventList list, log.Ask(&LogSource::Archive::ListEvents, request));
    if (!first && list.events().empty()) return absl::OkStatus();
    std::vector<std::vector<std::string>> rows = {
        {"SECONDS", "TIME", "KIND", "INSTRUMENT", "COMBINATION", "SOURCE"}};
    for (const v1::Event& event : list.events()) {
      rows.push_back(
          {TickAsSeconds(event.tick()), MomentAt(event.unix_ms()), event.kind(), event.instrument(),
           event.instrument().empty() ? "" : absl::StrCat(event.combination()), event.source()});
    }
    if (!first) std::cout << "\n";
    PrintTable(rows);
    if (!list.more() || list.events().empty()) return absl::OkStatus();
    const int64_t next = list.events().rbegin()->tick() + 1;
    if (next <= request.from_tick())
      return absl::DataLossError("the log's events are out of order");
    request.set_from_tick(next);
  }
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
