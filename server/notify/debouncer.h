#pragma once

#include <map>
#include <optional>
#include <vector>

#include "base/clock.h"
#include "server/status/alarm.h"

namespace temblor::server {

// What is wrong at one moment.
struct AlarmSnapshot {
  LocalTime time;
  absl::Time wall_time;
  Alarms alarms;
  std::set<AlarmKey> undecided;  // Absent, but not known to be mended.
  bool any_room_open = true;
};

struct AlarmChange {
  v1::Alarm alarm;  // As it was when it was raised.
  absl::Time since;
  std::optional<absl::Time> until;  // Set if it is over.
};

// Turns alarms that come and go into one raising and one ending each. An alarm is raised once it
// has been present for `delay` longer than it has been absent. It is over once it and its effects
// have been absent for `delay` without a break.
class AlarmDebouncer {
 public:
  AlarmDebouncer(std::chrono::nanoseconds delay, const std::vector<AlarmChange>& raised);

  std::vector<AlarmChange> Observe(const AlarmSnapshot& now);
  // The time until the next snapshot is not to count, and what has not been raised starts afresh.
  void Pause();

  // Those that are not over.
  std::vector<AlarmChange> raised() const;

 private:
  struct Rising {
    absl::Time since;
    std::chrono::nanoseconds excess{};
  };
  struct Raised {
    AlarmChange change;
    std::optional<LocalTime> absent_since;
    absl::Time absent_at;
  };

  void FindRaised(const AlarmSnapshot& now, std::vector<AlarmChange>& changes);
  void FindOver(const AlarmSnapshot& now, std::vector<AlarmChange>& changes);

  const std::chrono::nanoseconds delay_;
  std::optional<LocalTime> observed_;
  std::map<AlarmKey, Rising> rising_;
  std::map<AlarmKey, Raised> raised_;
};

}  // namespace temblor::server
