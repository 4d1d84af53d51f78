#pragma once

#include <span>
#include <utility>
#include <vector>

#include "engine/core/status.h"

namespace temblor::standard_map {

// One cycle of a waveform, which x runs through from 0 to 1 and on from -1 to 0. It is also kept
// with fewer and fewer harmonics, so that it can be played at any speed without aliasing.
class Wavetable {
 public:
  static constexpr int kSize = 4096;

  // `cycle` has kSize samples.
  explicit Wavetable(std::vector<float> cycle);
  // Takes a sound as `count` cycles of one length. Each is centred, and the loudest is brought to
  // full scale.
  static absl::StatusOr<std::vector<Wavetable>> FromSound(std::span<const float> samples,
                                                          size_t count);

  float Exact(double x) const;
  // Without the harmonics that would alias when x moves by `p` in a step.
  float BandLimited(double x, double p) const;

 private:
  using Octaves = std::vector<std::vector<float>>;

  Wavetable(std::vector<float> cycle, Octaves octaves)
      : cycle_(std::move(cycle)), octaves_(std::move(octaves)) {}

  std::vector<float> cycle_;
  Octaves octaves_;  // The nth has 2^n harmonics.
};

}  // namespace temblor::standard_map
