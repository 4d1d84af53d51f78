#include "server/log/retention.h"

#include <algorithm>

#include "server/log/wall_times.h"

namespace temblor::server {
namespace {

// The start of 2020. An earlier date comes from a clock that was never set.
constexpr absl::Time kEarliestRealDate = absl::FromUnixSeconds(1'577'836'800);
// A pause up to this long is believed at once, since a gallery may open only one day a week.
constexpr absl::Duration kLongestUsualPause = absl::Hours(7 * 24);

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

absl::StatusOr<absl::Time> ReadConfirmedTime(Database& database) {
  ASSIGN_OR_RETURN(const auto unix_ms,
                   database.Integer("SELECT CAST(value AS INTEGER) FROM settings"
                                    " WHERE kind = 'clock' AND name = 'confirmed_unix_ms'"));
  return unix_ms ? absl::FromUnixMillis(*unix_ms) : absl::InfinitePast();
}

// Tells how long ago each run ended, when it is given them all from the latest back. A run whose
// date is not believed is taken to have ended just before those that follow it began.
class AgeEstimator {
 public:
  AgeEstimator(absl::Time now, absl::Time confirmed) : now_(now), confirmed_(confirmed) {}

  absl::Duration Add(const WallTimes::Run& run) {
    const absl::Duration age = Believes(run) ? now_ - run.to() : oldest_;
    const absl::Duration length = absl::FromChrono(run.ticks.length());
    played_ += length;
    oldest_ = std::max(oldest_, age) + length;
    return age;
  }

 private:
  bool Believes(const WallTimes::Run& run) const {
    if (now_ - run.to() < played_) return false;  // More has been played since than that allows.
    // A long pause looks just like a clock that has jumped ahead. It is believed once the clock has
    // run on for as long again.
    const bool confirmed = confirmed_ <= now_ && HasPossibleDate(run, confirmed_);
    const absl::Time pause_began = confirmed ? std::max(run.to(), confirmed_) : run.to();
    return now_ - oldest_ - pause_began <= std::max(kLongestUsualPause, oldest_);
  }

  absl::Time now_;
  absl::Time confirmed_;
  absl::Duration played_;  // In the runs so far.
  absl::Duration oldest_;  // How long ago they began.
};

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

absl::StatusOr<CautiousPlan> PlanCautiousPruning(Database& database, absl::Time now,
                                                 absl::Duration keep) {
  ASSIGN_OR_RETURN(const auto sessions, ReadDatedSessions(database));
  ASSIGN_OR_RETURN(const absl::Time confirmed, ReadConfirmedTime(database));

  // All from the earliest tick that is not old stays, so one wrong date cannot take others with it.
  CautiousPlan plan;
  AgeEstimator ages(now, confirmed);
  auto first_kept = sessions.end();
  Tick kept_from;
  for (auto session = sessions.end(); session != sessions.begin();) {
    --session;
    for (auto run = session->runs.rbegin(); run != session->runs.rend(); ++run) {
      const absl::Duration age = ages.Add(*run);
      if (age > keep) continue;
      const absl::Time from = std::max(run->from, run->to() - (keep - age));
      first_kept = session;
      kept_from = run->ticks.from + absl::ToChronoMilliseconds(from - run->from);
      if (HasPossibleDate(*run, now)) {
        plan.held_from = from < now - keep ? std::optional(from) : std::nullopt;
      }
    }
  }

  for (auto session = sessions.begin(); session != first_kept; ++session) {
    plan.cuts.push_back({session->id, session->span, /*whole=*/true});
  }
  if (first_kept != sessions.end()) {
    RETURN_IF_ERROR(AddCutOfStart(database, *first_kept, kept_from, plan.cuts));
  }
  return plan;
}

absl::Status ConfirmClock(Database& database, absl::Time now) {
  return database.Run(
      "REPLACE INTO settings VALUES ('clock', 'confirmed_unix_ms', CAST(? AS BLOB))", {now});
}

}  // namespace temblor::server
