#include "server/log/prune.h"

#include <limits>

#include "server/log/loudness.h"
#include "server/log/scene_rows.h"

namespace temblor::server {
namespace {

constexpr std::chrono::hours kPruneStep(6);

absl::Status RemoveRowsBefore(Database& database, int64_t session, Tick tick) {
  const auto remove = [&](const char* table, Tick before) {
    return database.Run(absl::StrCat("DELETE FROM ", table, " WHERE session = ? AND tick < ?"),
                        {session, before});
  };
  for (const char* table : {"inputs", "fades", "events", "states", "clock"}) {
    RETURN_IF_ERROR(remove(table, tick));
  }
  return remove("loudness", tick - std::chrono::seconds(kLevelsPerRow) + Ticks(1));
}

// `first` must have a state.
absl::Status MoveStart(Database& database, int64_t session, Tick first) {
  RETURN_IF_ERROR(
      database.Run("REPLACE INTO clock SELECT session, ?2, unix_ms + ?2 - tick FROM clock"
                   " WHERE session = ?1 AND tick <= ?2 ORDER BY tick DESC LIMIT 1",
                   {session, first}));
  RETURN_IF_ERROR(database.Run(
      "UPDATE sessions SET first_tick = ?2,"
      " started_unix_ms = (SELECT unix_ms FROM clock WHERE session = ?1 AND tick = ?2),"
      " events = events - (SELECT count(*) FROM events WHERE session = ?1 AND tick < ?2),"
      " visitors = visitors"
      "  - (SELECT count(*) FROM inputs WHERE session = ?1 AND tick < ?2 AND visitor)"
      " WHERE id = ?1",
      {session, first}));
  return RemoveRowsBefore(database, session, first);
}

// Moves a session's start one step towards `goal`, and tells whether it could.
absl::StatusOr<bool> TrimSome(Database& database, int64_t session, Tick goal) {
  ASSIGN_OR_RETURN(
      const auto first,
      database.Integer("SELECT max(tick) FROM sessions JOIN states ON session = id WHERE id = ?"
                       " AND tick > first_tick AND tick <= min(?, first_tick + ?)",
                       {session, goal, Ticks(kPruneStep).count()}));
  if (!first) return false;
  RETURN_IF_ERROR(
      database.Transaction([&] { return MoveStart(database, session, TickAt(*first)); }));
  return true;
}

// Those that were replaced before the session's first tick. Tells whether to call again.
absl::StatusOr<bool> RemoveOldScenes(Database& database, int64_t session) {
  ASSIGN_OR_RETURN(const auto playing,
                   database.Integer("SELECT max(version) FROM scenes JOIN sessions ON id = session"
                                    " WHERE session = ? AND tick <= first_tick",
                                    {session}));
  if (playing <= 1) return false;
  absl::StatusOr<bool> more;
  RETURN_IF_ERROR(database.Transaction([&] {
    more = RemoveSomeScenes(database, session, static_cast<int>(*playing));
    return more.status();
  }));
  return more;
}

// Tells whether to call again.
absl::StatusOr<bool> RemoveRest(Database& database, int64_t session) {
  bool more = false;
  RETURN_IF_ERROR(database.Transaction([&] {
    ASSIGN_OR_RETURN(more, RemoveSomeScenes(database, session, std::numeric_limits<int>::max()));
    if (more) return absl::OkStatus();
    RETURN_IF_ERROR(RemoveRowsBefore(database, session, Tick::max()));
    return database.Run("DELETE FROM sessions WHERE id = ?", {session});
  }));
  return more;
}

}  // namespace

absl::StatusOr<bool> PruneSome(Database& database, const Cut& cut) {
  ASSIGN_OR_RETURN(const bool trimmed, TrimSome(database, cut.session, cut.span.to));
  if (trimmed) return true;
  return cut.whole ? RemoveRest(database, cut.session) : RemoveOldScenes(database, cut.session);
}

absl::Status Prune(Database& database, const Cut& cut) {
  for (bool more = true; more;) {
    ASSIGN_OR_RETURN(more, PruneSome(database, cut));
  }
  return absl::OkStatus();
}

// Not with incremental_vacuum, which searches all free pages for each one that it moves, and would
// take hours over a month's.
absl::Status Shrink(Database& database) {
  ASSIGN_OR_RETURN(const auto worthwhile,
                   database.Integer("SELECT 4 * freelist_count >= page_count"
                                    " FROM pragma_freelist_count, pragma_page_count"));
  absl::Status status = worthwhile == 1 ? database.Script("VACUUM") : absl::OkStatus();
  status.Update(database.Run("PRAGMA wal_checkpoint(TRUNCATE)"));
  return status;
}

}  // namespace temblor::server
