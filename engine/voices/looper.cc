#include "engine/voices/looper.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/signal/glide.h"
#include "engine/voices/playback.h"

namespace temblor {
namespace {

constexpr int kRegionFadeTicks = 20;
// A region that moved more often would be heard as a buzz, and always cost two playheads.
constexpr int kRegionHoldTicks = 50;

// The last tick's filter is still heard as it fades. At this pace, what it lets alias stays above
// 22 kHz.
double GlideRatio(double ratio, double target) {
  const double most = 0.05 * std::max(std::abs(ratio), 1.0);
  return std::clamp(Glide(ratio, target), ratio - most, ratio + most);
}

}  // namespace

Looper::Looper(const Clip& clip, Region region, double speed)
    : ratio_(ResamplingRatio(clip, speed)), age_(kRegionHoldTicks) {
  Enter(clip, region, -1);
}

void Looper::Enter(const Clip& clip, Region region, double position) {
  region_ = region;
  playing_.loop = LoopSource(clip, region);
  const int32_t earliest = playing_.loop.period().begin;
  if (position < earliest || position >= region.end()) {
    position = ratio_ < 0 ? region.end() - 1 : region.begin;
  }
  playing_.position = playing_.loop.Wrap(position);
  playing_.filter = FilterFor(playing_.position, ratio_);
}

void Looper::Advance(const Clip& clip, Region region, double speed, float* frames) {
  if (region != region_ && age_ == kRegionHoldTicks) {
    leaving_ = playing_;
    Enter(clip, region, leaving_.position);
    age_ = 0;
  }
  const bool fading = age_ < kRegionFadeTicks;
  const double target = ResamplingRatio(clip, speed);
  const bool steady = target == ratio_;
  // A playhead that copies cannot change speed, so it first takes a tick to fade to a filter.
  const bool copying = playing_.filter == kUnfiltered || (fading && leaving_.filter == kUnfiltered);
  const double next_ratio = copying ? ratio_ : GlideRatio(ratio_, target);

  playing_.Advance(clip, ratio_, next_ratio, steady, frames);
  if (fading) {
    std::array<float, kFramesPerTick> old_frames;
    leaving_.Advance(clip, ratio_, next_ratio, steady, frames ? old_frames.data() : nullptr);
    if (frames) Crossfade(old_frames.data(), age_, kRegionFadeTicks, frames);
  }
  ratio_ = next_ratio;
  age_ = std::min(age_ + 1, kRegionHoldTicks);
}

void Looper::Playhead::Advance(const Clip& clip, double ratio, double next_ratio, bool steady,
                               float* frames) {
  const Sweep sweep{position, ratio, (next_ratio - ratio) / kFramesPerTick};
  const int last_filter = filter;
  if (filter != kUnfiltered || !steady) {
    filter = SincFilter::For(std::max(std::abs(ratio), std::abs(next_ratio)));
  }
  position = loop.Wrap(sweep.At(kFramesPerTick));
  if (!frames) return;

  const auto source = [&](int64_t first, std::span<float> window) {
    return loop.Read(clip, first, window);
  };
  ReadTick(source, sweep, filter, frames);
  if (filter == last_filter) return;
  // Filters differ in how much they pass of the highest tones, whose level must not step.
  std::array<float, kFramesPerTick> old_frames;
  ReadTick(source, sweep, last_filter, old_frames.data());
  Crossfade(old_frames.data(), 0, 1, frames);
}

void Looper::Playhead::Transfer(StateArchive& archive, const Clip& clip) {
  loop.Transfer(archive, clip);
  archive.Field(position, loop.period().begin, loop.period().end());
  archive.Field(filter, kUnfiltered, SincFilter::kCount - 1);
}

void Looper::Transfer(StateArchive& archive, const Clip& clip) {
  region_.Transfer(archive, clip);
  archive.Field(ratio_, -kMaxResamplingRatio, kMaxResamplingRatio);
  archive.Field(age_, 0, kRegionHoldTicks);
  playing_.Transfer(archive, clip);
  if (age_ < kRegionFadeTicks) leaving_.Transfer(archive, clip);
}

}  // namespace temblor
