#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "engine/core/time.h"
#include "engine/model/assets.h"

namespace temblor::fracwave {

// A recorded sound as an endless loop at full scale. Positions in it count its own samples.
// Copies share the samples.
class Recording {
 public:
  static absl::StatusOr<Recording> Load(const Assets& assets, const std::string& file) {
    ASSIGN_OR_RETURN(Clip clip, FindClip(assets, file));
    if (clip.peak < 1e-6F) return Invalid(file, ": the sound is silent");
    return Recording(std::move(clip));
  }

  double length() const { return static_cast<double>(clip_.samples.size()); }

  // Where the loop is, some of the engine's `frames` after `position`.
  double After(double position, double frames) const {
    const double moved = position + frames * clip_.sample_rate / kSampleRate;
    return moved < length() ? moved : std::fmod(moved, length());
  }

  // The samples that pass in one of the engine's frames.
  double stride() const { return static_cast<double>(clip_.sample_rate) / kSampleRate; }

  double At(double position) const {
    const size_t size = clip_.samples.size();
    const size_t whole = std::min(static_cast<size_t>(position), size - 1);
    const double here = Sample(whole);
    const double next = Sample(whole + 1 < size ? whole + 1 : 0);
    return here + (position - static_cast<double>(whole)) * (next - here);
  }

  // Without what would alias when it is read once in `frames` of the engine's. `position` may lie
  // outside the loop.
  double LowPassedAt(double position, double frames) const;
  // The time that this takes.
  double LowPassCostUs(double frames) const;

 private:
  explicit Recording(Clip clip) : clip_(std::move(clip)) {}

  // Logged sessions depend on this very rounding: a division, in single precision.
  float Sample(size_t index) const { return clip_.samples[index] / clip_.peak; }

  Clip clip_;
};

}  // namespace temblor::fracwave
