#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "engine/models/fracwave/player.h"

namespace temblor::fracwave {

// Plays one layer of the score as one voice, starting each segment while the last dies away.
class Layer {
 public:
  // All three must outlive the layer.
  Layer(const Score& score, const LayerSpec& spec, const Material& material)
      : spec_(spec), newer_(score, spec, material), older_(newer_), wait_ms_(spec.start_ms) {}

  // Writes kFramesPerTick frames.
  void Advance(float* frames) {
    if (wait_ms_ == 0 && !(endless() && newer_.playing())) StartSegment();
    wait_ms_ = std::max(wait_ms_ - 1, 0);

    const TickFrames sum(frames, kFramesPerTick);
    std::fill(sum.begin(), sum.end(), 0.0F);
    older_.Play(sum);
    newer_.Play(sum);
  }

  // After the material's cell or transposition has changed.
  void Changed() {
    newer_.Changed();
    older_.Changed();
  }

  // Of the latest segment.
  const Player& player() const { return newer_; }
  int segments() const { return static_cast<int>(spec_.segments.size()); }

  // From 0 to 1 through the segments, or through the cells of one that never ends.
  double Progress() const {
    if (endless()) return static_cast<double>(newer_.cell()) / newer_.cells();
    const double to_go =
        static_cast<double>(wait_ms_) / spec_.segments[newer_.segment()].until_next_ms;
    return (newer_.segment() + std::max(1 - to_go, 0.0)) / segments();
  }

  void Transfer(StateArchive& archive) {
    newer_.Transfer(archive);
    older_.Transfer(archive);
    archive.Field(next_, 0, segments() - 1);
    archive.Field(wait_ms_, 0);
  }

  // After that, with Material::antialias.
  void TransferLowPassed(StateArchive& archive) {
    newer_.TransferLowPassed(archive);
    older_.TransferLowPassed(archive);
  }

 private:
  bool endless() const { return !spec_.segments.front().duration_ms; }

  void StartSegment() {
    std::swap(newer_, older_);
    newer_.Start(next_);
    wait_ms_ = spec_.segments[next_].until_next_ms;
    next_ = (next_ + 1) % segments();
  }

  const LayerSpec& spec_;
  Player newer_;
  Player older_;
  int next_ = 0;
  int wait_ms_;  // Until the next segment.
};

}  // namespace temblor::fracwave
