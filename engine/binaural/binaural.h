// A room's speakers as a listener in it hears them, for headphones.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "engine/binaural/hrtf.h"
#include "engine/core/time.h"
#include "engine/room/layout.h"
#include "engine/signal/convolution.h"

namespace temblor {

struct Listener {
  Point position;    // Metres from the room's centre.
  double angle = 0;  // Degrees clockwise that the head is turned.

  bool operator==(const Listener&) const = default;
};

// At the centre the room counts as aligned: all speakers are equally loud and early. Elsewhere each
// is louder and earlier by as much as the listener has come nearer to it. One speaker in front
// gives each ear about half of its power.
//
// It forgets its past within half a second. A copy carries on as the original would.
class Binaural {
 public:
  static constexpr int kMoveTicks = 32;
  static constexpr double kMostGain = 4;  // Of a speaker that is very near.

  Binaural(std::shared_ptr<const Hrtf> hrtf, std::vector<Speaker> speakers, Listener listener = {});

  // Crossfades to the new place in kMoveTicks, once any earlier move has ended. Unlike a gliding
  // delay, that bends no pitch when the listener jumps across the room.
  void MoveListener(Listener listener) { wanted_ = listener; }

  // For a new one: goes on as another would if that has the same speakers, and else from where its
  // listener stands.
  void CarryOn(const Binaural& before);

  // One tick: a signal for each of `speakers`, to the left and right ears.
  void Process(std::span<const std::array<float, kFramesPerTick>> speakers,
               std::array<float, kFramesPerTick>& left, std::array<float, kFramesPerTick>& right);

 private:
  // From one speaker to the ears.
  struct Path {
    const Hrtf::Response* response = nullptr;
    float gain = 1;
    int delay = 0;  // Frames.
  };
  using Ears = std::array<std::array<float, kFramesPerTick>, 2>;

  std::vector<Path> PathsTo(const Listener& listener) const;
  Ears Hear(const std::vector<Path>& paths) const;

  std::shared_ptr<const Hrtf> hrtf_;
  std::vector<Speaker> speakers_;
  int longest_delay_;
  std::vector<SignalHistory> played_;  // By speaker.
  std::vector<SignalHistory> heard_;   // By ear, before the equalizer.
  Listener wanted_;
  Listener listener_;
  std::vector<Path> paths_;
  std::vector<Path> old_paths_;
  int moved_ticks_ = kMoveTicks;
};

}  // namespace temblor
