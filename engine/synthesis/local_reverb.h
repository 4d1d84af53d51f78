#pragma once

#include <vector>

#include "engine/synthesis/delay_line.h"

namespace temblor {

// The reverb of scene format 1, for one speaker: eight delay lines fed back through a Hadamard
// matrix. The matrix keeps energy and every line loses some, so the tail always dies. Each
// speaker's lines have other lengths.
class LocalReverb {
 public:
  static constexpr int kLines = 8;
  struct Line {
    int frames;
    DelayLine past;
    float feedback = 0;
  };

  explicit LocalReverb(int speaker) : speaker_(speaker) {}

  int speaker() const { return speaker_; }
  bool ringing() const { return !lines_.empty(); }

  // Costs nothing while `mix` is 0 and the tail has ended.
  void Process(GainRamp mix, float tail, Signal& signal);

 private:
  void Tune(float tail);

  int speaker_;
  std::vector<Line> lines_;
  float tail_ = 0;
  float send_ = 0;
  int ticks_unfed_ = 0;
};

}  // namespace temblor
