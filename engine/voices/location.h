#pragma once

#include <algorithm>
#include <cmath>

#include "engine/core/state_archive.h"
#include "engine/model/sound.h"

namespace temblor {

// Where a voice is on the ring, held to what the panner can take.
class Location {
 public:
  Location() = default;
  Location(float position, float sigma)
      : position_(position >= 0 && position <= 1 ? position : position - std::floor(position)),
        sigma_(sigma > 0 ? std::clamp(sigma, kLeastSigma, kMostSigma) : 0) {}

  void Place(double level, Placement& placement, size_t voice) const {
    placement.level[voice] = static_cast<float>(level);
    placement.position[voice] = position_;
    placement.sigma[voice] = sigma_;
  }

  void Transfer(StateArchive& archive) {
    archive.Field(position_, 0, 1);
    archive.Field(sigma_, 0, kMostSigma);
    archive.Require(sigma_ == 0 || sigma_ >= kLeastSigma);
  }

 private:
  static constexpr float kLeastSigma = 1e-6F;
  static constexpr float kMostSigma = 1e6F;

  float position_ = 0;
  float sigma_ = 0;
};

}  // namespace temblor
