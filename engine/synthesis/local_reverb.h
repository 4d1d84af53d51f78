#pragma once

#include <array>
#include <vector>

#include "engine/synthesis/delay_line.h"

namespace temblor {

// The reverb of scene format 1, for one speaker: eight delay lines fed back through a Hadamard
// matrix. The matrix keeps energy and every line loses some, so the tail always dies. Each
// speaker's lines have other lengths.
class LocalReverb {
 public:
  explicit LocalReverb(int speaker) : speaker_(speaker) {}

  int speaker() const { return speaker_; }
  bool ringing() const { return !lines_.empty(); }

  // Costs nothing while `mix` is 0 and the tail has ended.
  void Process(GainRamp mix, float tail, Signal& signal);

 private:
  static constexpr int kLines = 8;

  int Length(int line) const;
  void Tune(float tail);

  int speaker_;
  std::vector<DelayLine> lines_;
  float tail_ = 0;
  std::array<float, kLines> feedback_{};
  float send_ = 0;
  int ticks_unfed_ = 0;
};

}  // namespace temblor
