#pragma once

#include <vector>

#include "engine/model/model.h"

namespace temblor {

// Adds `elevation`, `spread`, `reverb_mix` and `reverb_tail` to an instrument's description. A name
// that its equations have taken stays theirs.
void AddSharedParameters(ModelInfo& model);

// Writes the parameters that every instrument has into its Sound, so that no model need. For a
// room, which has none of them, it does nothing.
class SharedParameters {
 public:
  // `parameters` must outlive this.
  explicit SharedParameters(const Parameters& parameters);

  // After the model has advanced.
  void Advance(Sound& sound);
  void Transfer(StateArchive& archive);

 private:
  void AdvanceElevation(Sound& sound);

  const Value* gain_db_;
  const Value* wanted_elevation_;
  const Value* wanted_spread_;
  const Value* reverb_mix_;
  const Value* reverb_tail_;
  int most_items_ = 0;  // Of the elevation.

  // These glide.
  double spread_ = 0;
  double elevation_ = 0;
  std::vector<double> own_elevations_;  // Of the first voices, where the parameter is a list.

  int reverb_ticks_left_ = 0;  // Not state: only a renderer that was playing has a use for it.
};

}  // namespace temblor
