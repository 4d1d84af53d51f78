// What the session log holds. docs/reference/log.md describes how it is stored.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "base/clock.h"
#include "engine/timeline/block.h"

namespace temblor::server {

// A logged state is never further than this from the next.
inline constexpr Ticks kMaxStateInterval = std::chrono::seconds(60);

// The ticks from `from` up to, but not including, `to`.
struct TickSpan {
  Tick from;
  Tick to;

  Ticks length() const { return to - from; }
};

// A run of ticks without a gap. When the log had to leave one, the timeline goes on in a new
// session.
struct SessionInfo {
  int64_t id = 0;
  std::string title;
  std::string timeline;  // See SessionRef in timeline.proto.
  uint32_t engine_revision = 0;
  absl::Time started;  // When `first` sounded.
  Tick first;          // Later than tick 0 after pruning or a gap.
  Tick end;            // The log is complete for every tick before this one.
  bool ended = false;  // False while it plays, or after a crash.
  bool imported = false;
  int64_t events = 0;
  int64_t visitors = 0;  // Of all its sensors together.

  // When `end` was to sound, which tells a restarted server how long it was away. The local time is
  // there unless the computer has been restarted since.
  absl::Time end_wall_time;
  std::optional<LocalTime> end_local_time;
};

// One of the scenes that a session has played: the one that it began with, or an edit.
struct SceneVersion {
  int number = 1;
  Tick tick;  // From which it plays.
  absl::Time time;
  std::string sender;  // Of an edit.
};

struct LoggedInput {
  Input input;
  std::string sender;                   // A gateway's name, a caller's address or a token's name.
  std::string event_id;                 // Of a sensor event, if it has one.
  std::optional<std::string> unplayed;  // Why it was not played, such as "too_old".
  Ticks late{0};                        // By how much a sensor event missed its time to be played.
  bool counted_before = false;          // Whether a sensor event is no new visitor.
};

struct LoggedEvent {
  Event event;
  absl::Time time;
};

// Small values that outlive sessions, by name.
using KeptValues = std::map<std::string, std::string>;

}  // namespace temblor::server
