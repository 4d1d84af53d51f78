#pragma once

#include <span>

#include "engine/models/standard-map/settings.h"
#include "engine/models/standard-map/shaper.h"
#include "engine/signal/outlet.h"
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

  // Writes one tick to signals.voice(index).
  void Advance(const Shaper& shaper, double rate_hz, double gain, Signals& signals, size_t index);
  void Step() { orbit_.Step(settings_.k); }

  const Orbit& orbit() const { return orbit_; }
  Orbit OrbitAfter(int steps) const;
  bool turned() const { return turned_; }  // Began a cycle in the last tick.
  const Outlet& outlet() const { return outlet_; }

  void Transfer(StateArchive& archive);

 private:
  void FollowFrequency(double rate_hz);
  // Takes the speed that the voice would have here, had it started with its present settings.
  void ReturnToOrbit();
  // Steps `orbit` once for each sample of `sum` and adds its sound. Tells whether it began a cycle.
  bool Play(Orbit& orbit, const Shaper& shaper, Ramp gain, std::span<float> sum) const;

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
  Outlet outlet_;
};

}  // namespace temblor::standard_map
