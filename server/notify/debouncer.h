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
// has been present for `delay` in all, and is over once it and its effects have been absent for
// `delay` without a break.
class AlarmDebouncer {
 public:
  // Absence takes presence off this many times more slowly.
  static constexpr int kForgetSlower = 10;
  // One that returns within this time of its end must be absent twice as long the next time, up to
  // this time.
  static constexpr std::chrono::hours kRelapseWithin{1};

  AlarmDebouncer(std::chrono::nanoseconds delay, const std::vector<AlarmChange>& raised);

  std::vector<AlarmChange> Observe(const AlarmSnapshot& now);
  // The time until the next snapshot is not to count, and what has not been raised starts afresh.
  void Pause();

  // Those that are not over.
  std::vector<AlarmChange> raised() const;
  // How many of them have been seen lately, and are not just undecided.
  int lasting() const;

 private:
  struct Rising {
    absl::Time since;
    std::chrono::nanoseconds excess{};
  };
  struct Raised {
    AlarmChange change;
    std::optional<LocalTime> absent_since;
    absl::Time absent_at;
    std::chrono::nanoseconds hold{};  // For which it must be absent.
    // By an earlier server. This one may see only its effects, as of a node that it never met.
    bool inherited = false;
    bool undecided = false;
  };
  struct Ended {
    LocalTime time;
    std::chrono::nanoseconds hold{};
  };

  void FindRaised(const AlarmSnapshot& now, std::vector<AlarmChange>& changes);
  void FindOver(const AlarmSnapshot& now, std::vector<AlarmChange>& changes);

  const std::chrono::nanoseconds delay_;
  std::optional<LocalTime> observed_;
  std::map<AlarmKey, Rising> rising_;
  std::map<AlarmKey, Raised> raised_;
  std::map<AlarmKey, Ended> ended_;
};

}  // namespace temblor::server
