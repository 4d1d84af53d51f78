#include "server/log/retention.h"

#include <algorithm>

#include "server/log/wall_times.h"

namespace temblor::server {
namespace {

// The start of 2020. An earlier date comes from a clock that was never set.
constexpr absl::Time kEarliestRealDate = absl::FromUnixSeconds(1'577'836'800);

// A session, in the parts between which the server was off or its clock stepped.
struct DatedSession {
  int64_t id = 0;
  TickSpan span;
  std::vector<WallTimes::Run> runs;  // At least one. The last may be empty.
};

// In the order in which they were played, whatever their dates.
absl::StatusOr<std::vector<DatedSession>> ReadDatedSessions(Database& database) {
  std::vector<DatedSession> sessions;
  RETURN_IF_ERROR(database.Each(
      "SELECT id, first_tick, end_tick, tick, unix_ms FROM sessions JOIN clock ON session = id"
      " WHERE NOT imported ORDER BY id, tick",
      {}, [&](const SqlRow& row) {
        const TickSpan span{row.TickIn(1), std::max(row.TickIn(1), row.TickIn(2))};
        const ClockMark mark{row.TickIn(3), row.Time(4)};
        const Tick from = std::clamp(mark.tick, span.from, span.to);
        if (sessions.empty() || sessions.back().id != row.Integer(0)) {
          sessions.push_back({row.Integer(0), span});
        } else {
          sessions.back().runs.back().ticks.to = from;
        }
        sessions.back().runs.push_back({mark.TimeAt(from), {from, span.to}});
      }));
  return sessions;
}

bool HasPossibleDate(const WallTimes::Run& run, absl::Time now) {
  return run.from >= kEarliestRealDate && run.from <= now;
}

// Cuts as much before `tick` as leaves the session starting with a state, if that is anything.
absl::Status AddCutOfStart(Database& database, const DatedSession& session, Tick tick,
                           std::vector<Cut>& cuts) {
  ASSIGN_OR_RETURN(
      const auto state,
      database.Integer("SELECT max(tick) FROM states WHERE session = ? AND tick > ? AND tick <= ?",
                       {session.id, session.span.from, tick}));
  if (state) cuts.push_back({session.id, {session.span.from, TickAt(*state)}});
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<Cut>> PlanPruning(Database& database, absl::Time now,
                                             absl::Duration keep) {
  const absl::Time cutoff = now - keep;
  ASSIGN_OR_RETURN(const auto sessions, ReadDatedSessions(database));
  std::vector<Cut> cuts;
  for (const DatedSession& session : sessions) {
    bool whole = session.runs.back().to() < cutoff;
    Tick old_until = session.span.from;
    for (const WallTimes::Run& run : session.runs) {
      // Such a run goes only with a later one, so a clock that was set late costs nothing.
      if (!HasPossibleDate(run, now)) continue;
      if (run.from < cutoff) {
        old_until =
            run.ticks.from + absl::ToChronoMilliseconds(std::min(cutoff, run.to()) - run.from);
      }
      if (run.to() >= cutoff) {
        whole = false;
        break;
      }
    }
    if (whole) {
      cuts.push_back({session.id, session.span, /*whole=*/true});
    } else {
      RETURN_IF_ERROR(AddCutOfStart(database, session, old_until, cuts));
    }
  }
  return cuts;
}

}  // namespace temblor::server
