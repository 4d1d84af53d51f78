#pragma once

#include <algorithm>
#include <cmath>

#include "engine/core/state_archive.h"
#include "engine/model/sound.h"

namespace temblor {

// Voices fade out between these frequencies, so that none aliases, even on a 44.1 kHz device.
inline constexpr float kFadeFromHz = 20000;
inline constexpr float kSilentFromHz = 22000;

inline float NyquistFade(float hz) {
  return std::clamp((kSilentFromHz - std::abs(hz)) / (kSilentFromHz - kFadeFromHz), 0.0F, 1.0F);
}

// The integer phases of sine voices. They are part of the state, which is what keeps a ring
// coherent when several nodes play it.
class Oscillators {
 public:
  // New oscillators are at phase 0 and 0 Hz.
  void resize(size_t count);
  size_t size() const { return phase_.size(); }
  void SetPhase(size_t i, uint32_t phase) { phase_[i] = phase; }
  void Copy(const Oscillators& other, size_t from, size_t to, size_t count) {
    std::copy_n(&other.phase_[from], count, &phase_[to]);
    std::copy_n(&other.step_[from], count, &step_[to]);
  }

  // Runs one tick, in which each frequency glides to hz[i]. A negative one runs backwards.
  void Advance(const PaddedVector<float>& hz, Phases& phases);
  // The same, for voices that take turns with others in blocks of kMaxLanes, beginning at `first`.
  // `phases` must already have room for both.
  void AdvanceInterleaved(const PaddedVector<float>& hz, size_t first, Phases& phases);

  // The size is not carried.
  void Transfer(StateArchive& archive);

 private:
  PaddedVector<uint32_t> phase_;
  PaddedVector<int32_t> step_;
};

}  // namespace temblor
