#include "engine/voices/loop_source.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace temblor {
namespace {

constexpr int kSeamsPerSecond = 100;  // A crossfade of 10 ms.

// Whether the step from the last sample to the first is like the steps on either side of it. Each
// further difference weakens the tones and keeps the click, so that a small jump shows even in a
// loud, high tone.
bool SeamIsSmooth(std::span<const float> samples) {
  constexpr int kMostSide = 64;
  constexpr int kMostOrder = 8;
  constexpr float kMargin = 2;         // Noise stays within this.
  constexpr float kInaudible = 3e-5F;  // About a step of a 16-bit file.

  const int side = static_cast<int>(std::min<size_t>(samples.size(), kMostSide));
  std::array<float, 2 * kMostSide> values{};
  std::copy_n(samples.end() - side, side, values.begin());
  std::copy_n(samples.begin(), side, values.begin() + side);
  for (int order = 1; order <= std::min(kMostOrder, side / 2); ++order) {
    float across = 0;
    float beside = 0;
    for (int i = 0; i < 2 * side - order; ++i) {
      values[i] = (values[i + 1] - values[i]) / 2;
      const float size = std::abs(values[i]);
      if (i < side && i + order >= side) {
        across = std::max(across, size);
      } else {
        beside = std::max(beside, size);
      }
    }
    if (across > kMargin * beside + kInaudible) return false;
  }
  return true;
}

}  // namespace

LoopSource::LoopSource(const Clip& clip, Region region) : period_(region) {
  if (SeamIsSmooth(clip.samples.subspan(region.begin, region.length))) return;
  const auto size = static_cast<int32_t>(clip.samples.size());
  overlap_ = std::min(std::max(clip.sample_rate / kSeamsPerSecond, 1), region.length / 2);
  const int32_t lacking = std::max(region.end() + overlap_ - size, 0);
  const int32_t borrowed = std::min(lacking, region.begin);
  period_ = {region.begin - borrowed, region.length - (lacking - borrowed)};
}

double LoopSource::Wrap(double position) const {
  if (period_.length == 0) return period_.begin;
  if (position >= period_.begin && position < period_.end()) return position;
  const double rest = std::fmod(position - period_.begin, period_.length);
  return period_.begin + (rest < 0 ? rest + period_.length : rest);
}

const float* LoopSource::Read(const Clip& clip, int64_t first, std::span<float> window) const {
  const int64_t length = period_.length;
  const int64_t count = std::ssize(window);
  if (length == 0) {
    std::fill(window.begin(), window.end(), 0.0F);
    return window.data();
  }
  const float* samples = clip.samples.data() + period_.begin;
  int64_t from = ((first - period_.begin) % length + length) % length;
  if (from >= overlap_ && from + count <= length) return samples + from;

  const int64_t distinct = std::min(count, length);
  const float slope = 1 / static_cast<float>(overlap_ + 1);
  for (int64_t filled = 0; filled < distinct; from = 0) {
    const int64_t run = std::min(distinct - filled, length - from);
    std::copy_n(samples + from, run, &window[filled]);
    for (int64_t i = from; i < std::min<int64_t>(from + run, overlap_); ++i) {
      const float x = static_cast<float>(i + 1) * slope;
      const float tail = samples[length + i];
      window[filled + i - from] = tail + (samples[i] - tail) * x * x * (3 - 2 * x);
    }
    filled += run;
  }
  // By doubling, so that a period of a few samples costs no more than a long one.
  for (int64_t filled = distinct; filled < count; filled *= 2) {
    std::copy_n(window.begin(), std::min(filled, count - filled), &window[filled]);
  }
  return window.data();
}

void LoopSource::Transfer(StateArchive& archive, const Clip& clip) {
  period_.Transfer(archive, clip);
  const int32_t after = static_cast<int32_t>(clip.samples.size()) - period_.end();
  archive.Field(overlap_, 0, std::min(period_.length, after));
}

}  // namespace temblor
