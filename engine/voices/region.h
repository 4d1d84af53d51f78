#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "engine/core/state_archive.h"
#include "engine/model/assets.h"

namespace temblor {

// A part of a clip, in whole samples.
struct Region {
  int32_t begin = 0;
  int32_t length = 0;

  // Cut to the clip, so it is empty if it starts past the end. With no length, it runs to the end.
  static Region Of(const Clip& clip, double offset_s, double length_s) {
    const auto size = static_cast<double>(clip.samples.size());
    const auto samples = [&](double seconds) {
      return std::floor(seconds * clip.sample_rate + 0.5);
    };
    const double begin = std::clamp(samples(offset_s), 0.0, size);
    const double length = length_s > 0 ? std::max(samples(length_s), 1.0) : size;
    return {static_cast<int32_t>(begin), static_cast<int32_t>(std::min(length, size - begin))};
  }

  int32_t end() const { return begin + length; }
  bool operator==(const Region&) const = default;

  void Transfer(StateArchive& archive, const Clip& clip) {
    const auto size = static_cast<int32_t>(clip.samples.size());
    archive.Field(begin, 0, size);
    archive.Field(length, 0, size - begin);
  }
};

}  // namespace temblor
