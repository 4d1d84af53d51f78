#pragma once

#include <algorithm>
#include <cmath>

#include "engine/core/state_archive.h"
#include "engine/model/sound.h"

namespace temblor {

// Where a voice is, held to what the panners can take. See Placement.
class Location {
 public:
  static constexpr float kFarthest = 1e6F;

  Location() = default;
  Location(float position, float sigma, float elevation = 0, float spread = 0, float distance = 0)
      : position_(position >= 0 && position <= 1 ? position : position - std::floor(position)),
        sigma_(sigma > 0 ? std::clamp(sigma, kLeastSigma, kMostSigma) : 0),
        elevation_(std::clamp(elevation, -360.0F, 360.0F)),
        spread_(std::clamp(spread, 0.0F, 360.0F)),
        distance_(std::clamp(distance, 0.0F, kFarthest)) {}

  bool in_3d() const { return elevation_ != 0 || spread_ != 0 || distance_ != 0; }

  void Place(double level, Placement& placement, size_t voice) const {
    placement.level[voice] = static_cast<float>(level);
    placement.position[voice] = position_;
    placement.sigma[voice] = sigma_;
    if (!placement.in_3d()) return;
    placement.elevation[voice] = elevation_;
    placement.spread[voice] = spread_;
    placement.distance[voice] = distance_;
  }

  void Transfer(StateArchive& archive) {
    archive.Field(position_, 0, 1);
    archive.Field(sigma_, 0, kMostSigma);
    archive.Require(sigma_ == 0 || sigma_ >= kLeastSigma);
  }

  // The rest of many voices' locations, which came later. `for_each` visits each of them.
  template <typename ForEach>
  static void Transfer3d(string_view name, StateArchive& archive, ForEach for_each) {
    bool in_use = false;
    for_each([&](Location& location) {
      if (archive.loading()) location = Location(location.position_, location.sigma_);
      in_use = in_use || location.in_3d();
    });
    archive.Addition(name, in_use, [&](StateArchive& fields) {
      for_each([&](Location& location) {
        fields.Field(location.elevation_, -360, 360);
        fields.Field(location.spread_, 0, 360);
        fields.Field(location.distance_, 0, kFarthest);
      });
    });
  }

 private:
  static constexpr float kLeastSigma = 1e-6F;
  static constexpr float kMostSigma = 1e6F;

  float position_ = 0;
  float sigma_ = 0;
  float elevation_ = 0;
  float spread_ = 0;
  float distance_ = 0;
};

}  // namespace temblor
