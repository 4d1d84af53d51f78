#pragma once

#include <cmath>
#include <span>

#include "engine/core/state_archive.h"
#include "engine/model/sound.h"

namespace temblor {

// The last stage of a voice whose samples a model computes: it removes DC, measures the loudness,
// and glides to a level and a position. A new voice fades in.
class Outlet {
 public:
  // Filters and measures the samples that the model has written, with an outlet for each voice.
  static void RemoveOffsets(std::span<Outlet> outlets, Signals& signals);
  // Runs one tick of the glide.
  void Place(double level, double position, Signals& signals, size_t voice);

  bool silent() const { return level_ == 0; }
  // The RMS of about the last 30 ms, before the level.
  double loudness() const { return std::sqrt(power_); }

  void Transfer(StateArchive& archive);

 private:
  template <size_t kVoices>
  static void Filter(Outlet* outlets, float* samples);

  double offset_ = 0;
  double power_ = 0;
  double level_ = 0;
  double position_ = 0;
};

}  // namespace temblor
