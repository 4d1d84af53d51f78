#pragma once

#include <span>
#include <vector>

#include "engine/models/standard-map/path.h"
#include "engine/models/standard-map/settings.h"
#include "engine/models/standard-map/shaper.h"
#include "engine/signal/rate_converter.h"

namespace temblor::standard_map {

// One oscillator.
class Voice {
 public:
  Voice(const VoiceSettings& settings, double rate_hz);

  // A new x0 or p0 starts the orbit again, and a new frequency bends it without a break. So does a
  // new k, unless the voice wanders.
  void Change(const VoiceSettings& settings);
  // Crossfades to another orbit.
  void Jump(const Orbit& orbit);
  void Restart() { Jump(settings_.StartWith(start_p_)); }
  void SkipAhead(Random& random) { orbit_.SkipAhead(settings_.k, random); }

  // Begins a tick, and adds the paths that must be traced before it ends.
  void BeginTick(double rate_hz, std::vector<Path*>& paths);
  // Writes kFramesPerTick frames.
  void EndTick(const Shaper& shaper, float* frames);
  void Step() { orbit_.Step(settings_.k); }

  // Whether `frequency_hz` or `p0` has given its starting speed, and that speed.
  bool follows_frequency() const { return follows_frequency_; }
  double start_p() const { return start_p_; }
  const VoiceSettings& settings() const { return settings_; }
  const Orbit& orbit() const { return orbit_; }
  Orbit OrbitAfter(int steps) const;
  bool turned() const { return turned_; }  // Began a cycle in the last tick.

  void Transfer(StateArchive& archive);

 private:
  void FollowFrequency(double rate_hz);
  // Takes the speed that the voice would have here, had it started with its present settings.
  void ReturnToOrbit();
  Path* PreparePath(Path& path, const Orbit& start) const;

  VoiceSettings settings_;
  bool follows_frequency_;  // Rather than p0: whichever changed last.
  double frequency_hz_;
  double start_p_;

  Orbit orbit_;
  bool turned_ = false;
  Orbit fading_;
  int fade_left_ = 0;
  Orbit next_;  // Waits for the crossfade before it to end.
  bool jumping_ = false;

  RateConverter converter_;

  // Of the present tick.
  std::span<float> steps_;
  Path path_;
  Path fading_path_;
};

}  // namespace temblor::standard_map
