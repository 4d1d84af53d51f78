#pragma once

#include <optional>

#include "engine/models/lattice/bell.h"
#include "engine/models/lattice/network.h"
#include "engine/models/lattice/tuning.h"
#include "engine/models/lattice/voices.h"
#include "engine/signal/spread.h"

namespace temblor::lattice {

// CHON's two ways to hear a network: the additive synth follows the displacements, and the bells
// are struck by their crossings.
class Synths {
 public:
  // `parameters` and `network` must outlive this.
  Synths(const Parameters& parameters, const Network& network, const std::optional<Scale>& scale);

  void Changed();
  // After the network has advanced.
  void Advance(Sound& sound);
  void Transfer(StateArchive& archive);

 private:
  void PlaceAtRest(bool raised);
  void Pan();
  void PlayAdditive();
  void PlayBells(std::vector<StruckNote>& notes);

  struct Controls {
    const Parameters& all;
    const Value& additive = all["additive"];
    const Value& additive_volume = all["additive_volume"];
    const Value& am = all["am"];
    const Value& am_axis = all["am_axis"];
    const Value& fm = all["fm"];
    const Value& fm_axis = all["fm_axis"];
    const Value& fm_ratio = all["fm_ratio"];
    const Value& fm_width = all["fm_width"];
    const Value& bells = all["bells"];
    const Value& bell_axis = all["bell_axis"];
    const Value& bell_volume = all["bell_volume"];
    const Value& bell_decay_s = all["bell_decay_s"];
    const Value& position = all["position"];
    const Value& pan_width = all["pan_width"];
    const Value& pan_height = all["pan_height"];
  };

  const Controls controls_;
  const Network& network_;
  const Striker striker_;
  Tuning additive_tuning_;
  Tuning bell_tuning_;

  // The parameters, as of the last change.
  struct Settings {
    bool additive = false;
    bool bells = false;
    std::optional<int> am_axis;
    std::optional<int> fm_axis;
    int bell_axis = 0;
    float additive_level = 0;
    float bell_level = 0;
    float bell_fall = 0;  // Of an envelope, in a tick.
    float deviation_hz = 0;
    float fm_ratio = 0;
    float position = 0;  // In turns, as is the width.
    float pan_width = 0;
    float pan_height = 0;  // In degrees.
  } settings_;

  Shape placed_shape_;
  Floats rest_pans_;
  Floats rest_heights_;  // From 0 to 1. Empty for a lattice that is heard without height.

  Voices additive_;
  Voices bells_;
  Floats envelopes_;
  Spread spread_;

  // Of the present tick.
  Floats positions_;
  Floats elevations_;
  Floats levels_;
  Floats bell_levels_;
  Floats deviations_;
};

}  // namespace temblor::lattice
