// What a log holds of a part of the calendar, across its sessions.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "server/archive/calendar.h"
#include "server/log/reader.h"
#include "temblor/v1/archive.pb.h"

namespace temblor::server {

// Ticks of one session, through which the clock ran evenly.
struct LoggedRun {
  int64_t session = 0;
  WallTimes::Run run;

  TimeSpan times() const { return {run.from, run.to()}; }
  Tick TickOf(absl::Time time) const {
    return run.ticks.from + absl::ToChronoMilliseconds(time - run.from);
  }
};

struct LoggedVisit {
  absl::Time time;
  int sensor = 0;  // Its index in Coverage::sensors.
  int64_t session = 0;
  std::optional<Tick> tick;  // Missing if the session was not playing when the visitor came.
};

// Where the log holds a session twice, as after importing an export of it, each tick counts once.
struct Coverage {
  struct Counting {
    int sensor = 0;
    TimeSpan times;
  };

  static absl::StatusOr<Coverage> Read(const LogReader& reader, const v1::VisitorQuery& query,
                                       absl::Time now);

  absl::TimeZone zone;
  TimeSpan times;
  v1::VisitorScope scope;

  // All of these lie within `times`.
  std::vector<LoggedRun> runs;       // The earliest first.
  std::vector<std::string> sensors;  // In no order.
  std::vector<Counting> counting;    // When each of those was in the scene, and counted visitors.
  std::vector<LoggedVisit> visits;

  // How much of each span the log holds. They are in order, and do not overlap.
  std::vector<absl::Duration> LoggedIn(const std::vector<TimeSpan>& spans) const;
};

// Calls back with the index of each of `spans` that overlaps `other`, and with their common part.
// They are in order, and do not overlap.
void EachOverlap(const std::vector<TimeSpan>& spans, TimeSpan other,
                 const std::function<void(size_t, TimeSpan)>& take);

}  // namespace temblor::server
