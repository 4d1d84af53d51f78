#pragma once

#include <vector>

#include "engine/model/model.h"

namespace temblor {

inline constexpr uint32_t kMixerSince = 6;  // The engine revision that brought `mute` and `solo`.

// Adds `elevation`, `spread`, `reverb_mix`, `reverb_tail`, `mute` and `solo` to an instrument's
// description and its groups. A name that its equations have taken stays theirs.
void AddSharedParameters(ModelInfo& model);

// As a mute does. A reverb rings out, and no bell is passed on as a note.
void Silence(Sound& sound);

// Writes the parameters that every instrument has into its Sound, so that no model need. For a
// room, which has none of them, it does nothing.
class SharedParameters {
 public:
  // `parameters` must outlive this.
  explicit SharedParameters(const Parameters& parameters);

  // After the model has advanced.
  void Advance(Sound& sound);
  void Transfer(StateArchive& archive);

  bool soloed() const { return solo_ != nullptr && solo_->on(); }

 private:
  void AdvanceElevation(Sound& sound);

  const Value* gain_db_;
  const Value* wanted_elevation_;
  const Value* wanted_spread_;
  const Value* reverb_mix_;
  const Value* reverb_tail_;
  const Value* mute_;
  const Value* solo_;
  int most_items_ = 0;  // Of the elevation.

  // These glide.
  double spread_ = 0;
  double elevation_ = 0;
  std::vector<double> own_elevations_;  // Of the first voices, where the parameter is a list.

  int reverb_ticks_left_ = 0;  // Not state: only a renderer that was playing has a use for it.
};

}  // namespace temblor
