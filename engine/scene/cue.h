// A scene's [[cue]]. docs/reference/cues.md describes the keys.
#pragma once

#include <bitset>
#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "engine/model/source.h"
#include "engine/scene/input.h"

namespace temblor {

inline constexpr uint32_t kCuesSince = 5;  // The engine revision.

struct CueSpec {
  struct ClockTime {
    std::chrono::minutes time{0};  // After midnight, by the clock on the wall.
    std::bitset<7> weekdays;       // From Monday.
  };
  struct Pulse {
    std::string address;  // As written.
    SourceRef source;
    std::optional<int> item;  // From 0. Without one, any copy's.
  };

  std::string name;
  std::string location;  // For a message.

  // It has at most one of these, but the way into a circle of cues has `after` and one more.
  std::optional<Ticks> at;  // Of piece time.
  std::optional<ClockTime> clock;
  std::optional<Pulse> on;
  std::optional<int> after;   // An index in Scene::cues.
  Ticks wait{0};              // Since `after`, or else since `on`.
  std::optional<int> circle;  // The first cue of the circle that it is in.
  // It has `clock`, or follows one that has. Its wait and its fade then keep to the time of day.
  bool by_clock = false;

  std::string preset;
  Fade fade;
  std::vector<Input> inputs;  // The settings, each with that fade, and then the actions.

  bool by_hand() const { return !at && !clock && !on && !after; }
};

}  // namespace temblor
