#pragma once

#include <optional>
#include <vector>

#include "engine/core/padded_vector.h"

namespace temblor {

struct VoiceLimit {
  std::optional<int> most;  // Of each instrument's sines.
  bool unheard = false;     // Then voices need no fade, during which they would still cost time.
};

// Fades out the quietest voices, for a computer that cannot play them all.
class Shedder {
 public:
  // The levels to play for one tick. With no limit and nothing left to fade in, `levels` itself.
  const PaddedVector<float>& Apply(const PaddedVector<float>& levels, VoiceLimit limit);

  int shed() const { return shed_; }

 private:
  void Choose(const PaddedVector<float>& levels, size_t count);

  std::vector<float> fade_;  // Empty while nothing is shed.
  std::vector<bool> kept_;
  PaddedVector<float> levels_;
  int ticks_ = 0;
  size_t chosen_ = 0;  // How many are kept.
  int shed_ = 0;
};

}  // namespace temblor
