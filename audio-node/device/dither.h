#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <span>

namespace temblor::node {

// Rounds to 16 bits with triangular noise, so that quiet sound gains a faint hiss and no overtones.
// Silence stays silent, which PortAudio's dither would not leave an unused output.
class Dither {
 public:
  void Convert(std::span<const float> from, std::span<int16_t> to) {
    for (size_t i = 0; i < from.size(); ++i) {
      const float noise = from[i] == 0 ? 0 : Uniform() - Uniform();  // NOLINT(misc-redundant-*)
      to[i] = static_cast<int16_t>(
          std::lrint(std::clamp(from[i] * kFullScale + noise, -kFullScale, kFullScale)));
    }
  }

 private:
  static constexpr float kFullScale = 32767;

  float Uniform() { return static_cast<float>(random_()) / static_cast<float>(random_.max()); }

  std::minstd_rand random_;  // NOLINT(cert-msc*): any noise will do.
};

}  // namespace temblor::node
