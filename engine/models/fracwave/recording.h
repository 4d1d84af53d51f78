#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "engine/core/time.h"
#include "engine/model/assets.h"

namespace temblor::fracwave {

// A recorded sound as an endless loop at full scale. Positions in it count its own samples.
class Recording {
 public:
  static absl::StatusOr<Recording> Load(const Assets& assets, const std::string& file) {
    ASSIGN_OR_RETURN(Clip clip, FindClip(assets, file));
    float peak = 0;
    for (const float sample : clip.samples) peak = std::max(peak, std::abs(sample));
    if (peak < 1e-6F) return Invalid(file, ": the sound is silent");
    for (float& sample : clip.samples) sample /= peak;
    return Recording(std::move(clip));
  }

  double length() const { return static_cast<double>(clip_.samples.size()); }

  // Where the loop is, some of the engine's `frames` after `position`.
  double After(double position, double frames) const {
    const double moved = position + frames * clip_.sample_rate / kSampleRate;
    return moved < length() ? moved : std::fmod(moved, length());
  }

  double At(double position) const {
    const std::vector<float>& samples = clip_.samples;
    const size_t whole = std::min(static_cast<size_t>(position), samples.size() - 1);
    const double next = samples[whole + 1 < samples.size() ? whole + 1 : 0];
    return samples[whole] + (position - static_cast<double>(whole)) * (next - samples[whole]);
  }

 private:
  explicit Recording(Clip clip) : clip_(std::move(clip)) {}

  Clip clip_;
};

}  // namespace temblor::fracwave
