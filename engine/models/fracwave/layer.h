#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "engine/models/fracwave/player.h"
#include "engine/signal/outlet.h"

namespace temblor::fracwave {

// Plays one layer of the score as one voice, starting each segment while the last dies away.
class Layer {
 public:
  // All three must outlive the layer.
  Layer(const Score& score, const LayerSpec& spec, const Material& material)
      : spec_(spec), newer_(score, spec, material), older_(newer_), wait_ms_(spec.start_ms) {}

  void Advance(double level, double position, Signals& signals, size_t voice) {
    if (wait_ms_ == 0 && !(endless() && newer_.playing())) StartSegment();
    wait_ms_ = std::max(wait_ms_ - 1, 0);

    const std::span<float> sum(signals.voice(voice), kFramesPerTick);
    std::fill(sum.begin(), sum.end(), 0.0F);
    older_.Play(sum);
    newer_.Play(sum);
    outlet_.Finish(level * spec_.gain, position + spec_.position, signals, voice);
  }

  // Of the latest segment.
  const Player& player() const { return newer_; }
  int segments() const { return static_cast<int>(spec_.segments.size()); }
  double loudness() const { return outlet_.loudness(); }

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
    outlet_.Transfer(archive);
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
  Outlet outlet_;
};

}  // namespace temblor::fracwave
