#include "server/log/reader.h"

#include "engine/timeline/engine.h"
#include "server/log/boot_id.h"
#include "server/log/file_rows.h"
#include "server/log/scene_rows.h"
#include "server/log/schema.h"

namespace temblor::server {
namespace {

constexpr const char* kSelectSessions =
    "SELECT id, title, timeline, engine_revision, started_unix_ms, first_tick, end_tick, ended,"
    " imported, events, visitors, end_unix_ms, boot_id, end_monotonic_ns FROM sessions WHERE ";

SessionInfo SessionIn(const SqlRow& row) {
  SessionInfo session{.id = row.Integer(0),
                      .title = row.Text(1),
                      .timeline = row.Text(2),
                      .engine_revision = static_cast<uint32_t>(row.Integer(3)),
                      .started = row.Time(4),
                      .first = row.TickIn(5),
                      .end = std::max(row.TickIn(5), row.TickIn(6)),
                      .ended = row.Integer(7) != 0,
                      .imported = row.Integer(8) != 0,
                      .events = row.Integer(9),
                      .visitors = row.Integer(10),
                      .end_wall_time = row.Time(11)};
  if (row.Text(12) == BootId()) {
    session.end_local_time = LocalTime(std::chrono::nanoseconds(row.Integer(13)));
  }
  return session;
}

}  // namespace

absl::StatusOr<LogReader> LogReader::Open(const std::filesystem::path& file) {
  std::error_code error;
  const auto type = std::filesystem::status(file, error).type();
  if (type == std::filesystem::file_type::not_found) {
    return absl::NotFoundError(absl::StrCat("there is no session log at ", file.string()));
  }
  if (!error && type != std::filesystem::file_type::regular) return NotASessionLog(file);
  ASSIGN_OR_RETURN(auto database, Database::Open(file, Database::Access::kRead));
  const auto version = CheckSchema(*database);
  if (database->unrecognised()) return NotASessionLog(file);
  RETURN_IF_ERROR(version.status());
  if (!*version) return absl::NotFoundError(absl::StrCat(file.string(), " is empty"));
  return LogReader(std::move(database));
}

absl::StatusOr<std::vector<SessionInfo>> LogReader::Sessions() const {
  return SessionsWhere("true ORDER BY id");
}

absl::StatusOr<SessionInfo> LogReader::Session(int64_t id) const {
  ASSIGN_OR_RETURN(const auto found, SessionsWhere("id = ?", id));
  if (!found.empty()) return found.front();
  return absl::NotFoundError(absl::StrCat(database_->file().string(), " has no session ", id));
}

absl::StatusOr<SessionInfo> LogReader::LastPlayed() const {
  ASSIGN_OR_RETURN(const auto found, SessionsWhere("NOT imported ORDER BY id DESC LIMIT 1"));
  if (!found.empty()) return found.front();
  return absl::NotFoundError(absl::StrCat(database_->file().string(), " has no sessions"));
}

absl::StatusOr<std::vector<SessionInfo>> LogReader::SessionsWhere(string_view condition,
                                                                  std::optional<int64_t> id) const {
  std::vector<SessionInfo> sessions;
  RETURN_IF_ERROR(database_->Each(absl::StrCat(kSelectSessions, condition),
                                  id ? SqlValues{*id} : SqlValues(),
                                  [&](const SqlRow& row) { sessions.push_back(SessionIn(row)); }));
  return sessions;
}

absl::StatusOr<std::vector<SceneVersion>> LogReader::Versions(int64_t session) const {
  ASSIGN_OR_RETURN(const SessionInfo info, Session(session));
  return ReadVersions(*database_, info);
}

absl::StatusOr<int> LogReader::VersionAt(int64_t session, Tick tick) const {
  return FindVersion(*database_, session, tick);
}

absl::StatusOr<std::vector<std::pair<int64_t, SceneVersion>>> LogReader::VersionsOfScene(
    const std::string& name, int limit) const {
  std::vector<std::pair<int64_t, SceneVersion>> versions;
  RETURN_IF_ERROR(database_->Each(
      "SELECT version, tick, unix_ms, sender, session FROM scenes JOIN sessions ON id = session"
      " WHERE name = ? AND NOT imported ORDER BY session DESC, version DESC LIMIT ?",
      {name, limit},
      [&](const SqlRow& row) { versions.emplace_back(row.Integer(4), VersionIn(row)); }));
  return versions;
}

absl::StatusOr<std::vector<std::string>> LogReader::FilesOfScene(const std::string& name) const {
  std::vector<std::string> names;
  RETURN_IF_ERROR(
      database_->Each("SELECT DISTINCT assets.name FROM assets JOIN scenes USING (session, version)"
                      " JOIN sessions ON id = session WHERE scenes.name = ? AND NOT imported",
                      {name}, [&](const SqlRow& row) { names.push_back(row.Text(0)); }));
  return names;
}

absl::StatusOr<Asset> LogReader::FileOfScene(const std::string& name,
                                             const std::string& asset) const {
  std::optional<std::pair<int64_t, int>> last;
  RETURN_IF_ERROR(database_->Each(
      "SELECT session, version FROM assets JOIN scenes USING (session, version)"
      " WHERE scenes.name = ? AND assets.name = ? ORDER BY session DESC LIMIT 1",
      {name, asset}, [&](const SqlRow& row) { last.emplace(row.Integer(0), row.Integer(1)); }));
  if (!last) return absl::NotFoundError(absl::StrCat("the log has no file ", asset));
  ASSIGN_OR_RETURN(const SceneSource source, SourceWithFiles(last->first, last->second));
  return source.assets.at(asset);
}

absl::StatusOr<SceneSource> LogReader::Source(int64_t session, std::optional<int> version) const {
  ASSIGN_OR_RETURN(const SessionInfo info, Session(session));
  ASSIGN_OR_RETURN(const int first, FirstVersion(*database_, info));
  ASSIGN_OR_RETURN(const int last, VersionAt(session, kLastTick));
  if (!version || (*version >= first && *version <= last))
    return ReadScene(*database_, session, version.value_or(last));
  return absl::NotFoundError(absl::StrCat(
      "session ", session, " has no version ", *version, " of its scene; it has ",
      first == last ? absl::StrCat("only version ", first) : absl::StrCat(first, " to ", last)));
}

absl::StatusOr<SceneSource> LogReader::SourceWithFiles(int64_t session,
                                                       std::optional<int> version) const {
  ASSIGN_OR_RETURN(SceneSource source, Source(session, version));
  RETURN_IF_ERROR(LoadFiles(*database_, source.assets));
  return source;
}

absl::StatusOr<std::shared_ptr<const Scene>> LogReader::SceneOf(int64_t session,
                                                                std::optional<int> version) const {
  ASSIGN_OR_RETURN(SceneSource source, SourceWithFiles(session, version));
  auto scene = ParseScene(std::move(source));
  if (scene.ok()) return scene;
  return absl::DataLossError(absl::StrCat("the scene of session ", session,
                                          " cannot be read: ", scene.status().message()));
}

absl::Status CheckRevision(const SessionInfo& session) {
  if (CanPlayRevision(session.engine_revision)) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      "session ", session.id, " was played by revision ", session.engine_revision,
      " of the engine, and this version plays up to ", kEngineRevision, "; update Temblor"));
}

absl::StatusOr<WallTimes> LogReader::Times(int64_t session) const {
  std::vector<ClockMark> marks;
  RETURN_IF_ERROR(database_->Each("SELECT tick, unix_ms FROM clock WHERE session = ? ORDER BY tick",
                                  {session}, [&](const SqlRow& row) {
                                    marks.push_back({row.TickIn(0), row.Time(1)});
                                  }));
  if (!marks.empty()) return WallTimes(std::move(marks));
  RETURN_IF_ERROR(Session(session).status());
  return database_->Damaged(absl::StrCat("session ", session, " has no time of day"));
}

absl::StatusOr<std::vector<LoggedEvent>> LogReader::Events(int64_t session, TickSpan span,
                                                           int limit) const {
  std::vector<LoggedEvent> events;
  RETURN_IF_ERROR(database_->Each(
      "SELECT tick, kind, instrument, combination, source, unix_ms FROM events"
      " WHERE session = ?1 AND tick >= ?2 AND tick <= (SELECT max(tick) FROM (SELECT tick FROM"
      "  events WHERE session = ?1 AND tick >= ?2 AND tick < ?3 ORDER BY tick LIMIT ?4))"
      " ORDER BY tick, position",
      {session, span.from, span.to, limit}, [&](const SqlRow& row) {
        const auto combination = static_cast<int>(row.Integer(3));
        events.push_back(
            {{row.TickIn(0), row.Text(1), row.Text(2), combination, row.Text(4)}, row.Time(5)});
      }));
  return events;
}

absl::Status LogReader::EachEvent(int64_t session, TickSpan span, const EventTaker& take) const {
  constexpr int kEventsPerRead = 1000;
  while (true) {
    ASSIGN_OR_RETURN(const auto events, Events(session, span, kEventsPerRead));
    if (events.empty()) return absl::OkStatus();
    if (events.back().event.tick < span.from) return database_->Damaged("events are out of order");
    RETURN_IF_ERROR(take(events));
    span.from = events.back().event.tick + Ticks(1);
  }
}

}  // namespace temblor::server
