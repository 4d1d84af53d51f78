// Where a room's speakers are, and which output plays each.
#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"
#include "engine/room/point.h"

namespace temblor {

inline constexpr int kMaxSpeakers = 256;  // In all rooms together. It is the highest output too.
inline constexpr double kFarthestSpeaker = 1000;  // Metres.
inline constexpr double kSpeedOfSound = 343;

struct Speaker {
  enum class Role {
    kPanned,
    kSubwoofer,
    kDirect,  // The venue keeps it for sound that is sent straight to it, so it stays silent.
  };

  int output = 0;  // From 1. It is the speaker's number wherever a person names one.
  Point position;
  Role role = Role::kPanned;
  // Where its trims start.
  double gain_db = 0;
  double delay_ms = 0;
  bool measured = true;  // False if its distance is only the usual 1 m.

  bool panned() const { return role == Role::kPanned; }
  bool subwoofer() const { return role == Role::kSubwoofer; }
};

using Layout = std::vector<Speaker>;

// Makes its position one from `listener`, which is in the same coordinates as it was.
absl::Status MeasureFrom(Point listener, Speaker& speaker);

absl::Status CheckPosition(const Speaker& speaker);

// Puts the speakers in the order of their outputs. Refuses a layout with none to pan between, two
// on one output, or one that is at the listener or out of range.
absl::Status SortAndCheck(Layout& layout);

// The speakers' outputs, as in "1 to 8, 12".
std::string ListOutputs(const Layout& layout);

}  // namespace temblor
