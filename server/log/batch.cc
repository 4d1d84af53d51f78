#include "server/log/batch.h"

#include "server/log/boot_id.h"
#include "server/log/json_numbers.h"
#include "server/log/loudness.h"
#include "server/log/scene_rows.h"

namespace temblor::server {
namespace {

absl::StatusOr<int64_t> InsertSession(Database& database, const LogBatch& batch) {
  const ClockMark& first = batch.marks.front();
  RETURN_IF_ERROR(database.Run(
      "INSERT INTO sessions (title, timeline, engine_revision, first_tick, end_tick,"
      " started_unix_ms, end_unix_ms) VALUES (?1, ?2, ?3, ?4, ?4, ?5, ?5)",
      {batch.begins->title, batch.timeline, batch.begins->revision, first.tick, first.time}));
  const int64_t session = database.last_row_id();
  RETURN_IF_ERROR(WriteScene(database, session, {1, first.tick, first.time}, batch.begins->source));
  return session;
}

absl::Status ExtendSession(Database& database, int64_t session, const LogBatch& batch) {
  int visitors = 0;
  for (const LogBatch::InputRow& input : batch.inputs) visitors += input.visitor ? 1 : 0;
  const std::chrono::nanoseconds local = batch.end_local_time.time_since_epoch();
  RETURN_IF_ERROR(database.Run(
      "UPDATE sessions SET end_tick = ?, end_unix_ms = ?, boot_id = ?, end_monotonic_ns = ?,"
      " ended = ?, events = events + ?, visitors = visitors + ? WHERE id = ? AND timeline = ?",
      {batch.end.tick, batch.end.time, BootId(), local.count(), batch.ended, batch.events.size(),
       visitors, session, batch.timeline}));
  if (database.changed_rows() == 1) return absl::OkStatus();
  return absl::NotFoundError(absl::StrCat(database.file().string(), " was removed or replaced"));
}

absl::Status InsertEdit(Database& database, int64_t session, const LogBatch::Edit& edit) {
  ASSIGN_OR_RETURN(const int number, NextVersion(database, session));
  RETURN_IF_ERROR(WriteScene(database, session,
                             {number, edit.when.tick, edit.when.time, edit.sender},
                             edit.scene->source));
  return database.Run(
      "UPDATE sessions SET title = ?, engine_revision = max(engine_revision, ?) WHERE id = ?",
      {edit.scene->title, edit.scene->revision, session});
}

absl::Status InsertInput(Database& database, int64_t session, const LogBatch::InputRow& row) {
  const auto& [input, sender, event_id, unplayed, late, counted_before] = row.logged;
  const absl::Time happened = row.when.time - absl::FromChrono(late);
  if (input.fades()) {
    RETURN_IF_ERROR(database.Run("REPLACE INTO fades VALUES (?, ?, ?, ?, ?)",
                                 {session, row.when.tick, row.position, input.fade.length.count(),
                                  NameOf(input.fade.curve)}));
  }
  return database.Run("REPLACE INTO inputs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                      {session, row.when.tick, row.position, happened, KindName(input.kind),
                       input.target, input.name, input.index, FormatNumbers(input.values), sender,
                       event_id.empty() ? SqlValue() : SqlValue(event_id), unplayed, row.visitor});
}

absl::Status InsertEvent(Database& database, int64_t session, const LogBatch::EventRow& row) {
  const Event& event = row.logged.event;
  return database.Run("REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                      {session, event.tick, row.position, row.logged.time, event.kind,
                       event.instrument, event.combination, event.source});
}

absl::Status InsertLevels(Database& database, int64_t session,
                          const std::vector<LogBatch::Level>& levels) {
  constexpr std::chrono::seconds kRow(kLevelsPerRow);
  for (auto level = levels.begin(); level != levels.end();) {
    const Tick start = level->second - level->second.time_since_epoch() % kRow;
    std::string row;
    RETURN_IF_ERROR(database.Each("SELECT levels FROM loudness WHERE session = ? AND tick = ?",
                                  {session, start},
                                  [&](const SqlRow& found) { row = found.Text(0); }));
    row.resize(kLevelsPerRow);
    for (; level != levels.end() && level->second < start + kRow; ++level) {
      row[(level->second - start) / std::chrono::seconds(1)] = static_cast<char>(level->level);
    }
    RETURN_IF_ERROR(
        database.Run("REPLACE INTO loudness VALUES (?, ?, ?)", {session, start, Blob{row}}));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<int64_t> WriteBatch(Database& database, const LogBatch& batch,
                                   std::optional<int64_t> previous) {
  if (batch.begins) {
    ASSIGN_OR_RETURN(previous, InsertSession(database, batch));
  }
  const int64_t session = batch.resumes ? *batch.resumes : previous.value();
  RETURN_IF_ERROR(ExtendSession(database, session, batch));
  for (const auto& edit : batch.edits) RETURN_IF_ERROR(InsertEdit(database, session, edit));
  for (const auto& input : batch.inputs) RETURN_IF_ERROR(InsertInput(database, session, input));
  for (const auto& event : batch.events) RETURN_IF_ERROR(InsertEvent(database, session, event));
  for (const auto& [tick, state] : batch.states) {
    RETURN_IF_ERROR(
        database.Run("REPLACE INTO states VALUES (?, ?, ?)", {session, tick, Blob{state}}));
  }
  for (const auto& [tick, time] : batch.marks) {
    RETURN_IF_ERROR(database.Run("REPLACE INTO clock VALUES (?, ?, ?)", {session, tick, time}));
  }
  RETURN_IF_ERROR(InsertLevels(database, session, batch.levels));
  return session;
}

}  // namespace temblor::server
