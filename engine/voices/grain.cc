#include "engine/voices/grain.h"

#include <algorithm>
#include <cmath>

#include "engine/voices/playback.h"

namespace temblor {
namespace {

// A slower grain would hold its slot almost for ever.
constexpr double kLeastGrainSpeed = 1.0 / 64;
constexpr double kLeastGrainRatio = kLeastGrainSpeed / kSampleRate;
constexpr int64_t kMostGrainFrames = int64_t{1} << 52;

// The clip, with silence before and after.
const float* ReadPadded(std::span<const float> samples, int64_t first, std::span<float> window) {
  const int64_t last = first + std::ssize(window);
  if (first >= 0 && last <= std::ssize(samples)) return samples.data() + first;
  std::fill(window.begin(), window.end(), 0.0F);
  const int64_t from = std::max<int64_t>(first, 0);
  const int64_t to = std::min<int64_t>(last, std::ssize(samples));
  if (from < to) std::copy(samples.data() + from, samples.data() + to, &window[from - first]);
  return window.data();
}

}  // namespace

int Grain::Weight(double ratio) {
  return kLeastWeight - SincFilter::kLeastTaps + SincFilter::Taps(SincFilter::For(ratio));
}

Grain::Grain(const Clip& clip, Region region, double speed, double fade_s)
    : region_(region),
      ratio_(ResamplingRatio(clip, speed < 0 ? std::min(speed, -kLeastGrainSpeed)
                                             : std::max(speed, kLeastGrainSpeed))),
      fade_(std::clamp<double>(fade_s * kSampleRate, kFramesPerTick, kMostGrainFrames)) {
  Derive();
}

void Grain::Derive() {
  duration_ = region_.length / std::max(std::abs(ratio_), kLeastGrainRatio);
  filter_ = FilterFor(region_.begin, ratio_);
  weight_ = Weight(ratio_);
}

bool Grain::finished() const { return static_cast<double>(elapsed_) >= duration_; }

void Grain::Advance(const Clip& clip, float* frames) {
  const auto elapsed = static_cast<double>(elapsed_);
  const int32_t start = ratio_ < 0 ? region_.end() - 1 : region_.begin;
  const auto source = [&](int64_t first, std::span<float> window) {
    return ReadPadded(clip.samples, first, window);
  };
  ReadTick(source, {.start = start + elapsed * ratio_, .ratio = ratio_}, filter_, frames);
  ApplyEdges(elapsed, duration_ - elapsed, std::min(fade_, duration_ / 2), frames);
  elapsed_ += kFramesPerTick;
}

void Grain::Transfer(StateArchive& archive, const Clip& clip) {
  region_.Transfer(archive, clip);
  archive.Field(ratio_, -kMaxResamplingRatio, kMaxResamplingRatio);
  archive.Field(fade_, kFramesPerTick, kMostGrainFrames);
  archive.Field(elapsed_, 0, kMostGrainFrames);
  if (archive.loading()) Derive();
}

}  // namespace temblor
