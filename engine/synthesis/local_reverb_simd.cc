#include <algorithm>
#include <cmath>

#include "engine/synthesis/local_reverb.h"
#include "engine/synthesis/reverb_time.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/local_reverb_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The share of each sample that is taken from its neighbour, so that the treble dies first.
constexpr float kDullness = 0.2F;

// Nothing is fused, since the feedback would gather what differed between CPUs.
void Reverberate(std::span<LocalReverb::Line> lines, GainRamp dry, GainRamp wet, Signal& signal) {
  constexpr int kLines = LocalReverb::kLines;
  const hn::CappedTag<float, kMaxLanes> d;
  alignas(kVectorBytes) std::array<Signal, kLines> returned;
  for (int t = 0; t < kFramesPerTick; t += Lanes(d)) {
    const auto scaled = [&](GainRamp gain) HWY_ATTR {
      return LoadU(d, &signal[t]) *
             (Set(d, gain.from) + Set(d, gain.to - gain.from) * LoadU(d, &kTickRamp[t]));
    };
    const auto sent = scaled(wet);
    auto out = scaled(dry);
    hn::Vec<decltype(d)> taps[kLines];
#pragma GCC unroll 8
    for (int i = 0; i < kLines; ++i) {
      const int delay = lines[i].frames - kFramesPerTick;
      const auto near = LoadU(d, lines[i].past.Read(delay) + t);
      const auto far = LoadU(d, lines[i].past.Read(delay + 1) + t);
      const auto sample = near + (far - near) * Set(d, kDullness);
      out = i % 2 == 0 ? out + sample : out - sample;
      taps[i] = sample * Set(d, lines[i].feedback);
    }
    StoreU(out, d, &signal[t]);
    // The Hadamard matrix, as butterflies.
#pragma GCC unroll 3
    for (int span = 1; span < kLines; span *= 2) {
#pragma GCC unroll 8
      for (int i = 0; i < kLines; ++i) {
        if ((i & span) != 0) continue;
        const auto first = taps[i];
        taps[i] = first + taps[i + span];
        taps[i + span] = first - taps[i + span];
      }
    }
#pragma GCC unroll 8
    for (int i = 0; i < kLines; ++i) {
      const auto sum = taps[i] + sent;
      Store(IfThenZeroElse(Abs(sum) < Set(d, 1e-24F), sum), d, &returned[i][t]);
    }
  }
  for (int i = 0; i < kLines; ++i) lines[i].past.Write(returned[i]);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {
namespace {

// Primes from 21 to 83 ms, like the paths across a hall.
constexpr std::array<int, 8> kLineFrames = {1031, 1327, 1657, 2027, 2437, 2897, 3391, 3989};
constexpr float kRootOfAnEighth = 0.35355339F;

}  // namespace

HWY_EXPORT(Reverberate);

void LocalReverb::Tune(float tail) {
  tail_ = tail;
  const double db_per_frame = DecibelsPerFrame(tail);
  double kept_energy = 0;
  for (Line& line : lines_) {
    const double gain = portable::FromDecibels(db_per_frame * line.frames);
    line.feedback = static_cast<float>(gain) * kRootOfAnEighth;
    kept_energy += gain * gain / kLines;
  }
  // A long tail is then no louder than a short one.
  send_ = static_cast<float>(std::sqrt(1 - kept_energy)) * kRootOfAnEighth;
}

void LocalReverb::Process(GainRamp mix, float tail, Signal& signal) {
  const bool fed = mix.from > 0 || mix.to > 0;
  ticks_unfed_ = fed ? 0 : std::min(ticks_unfed_ + 1, 1'000'000);
  if (lines_.empty()) {
    if (!fed) return;
    for (int line = 0; line < kLines; ++line) {
      const int frames = kLineFrames[line] + 2 * ((speaker_ * (37 + 14 * line)) % 151);
      lines_.push_back({frames, DelayLine(frames)});
    }
    Tune(tail);
  }
  if (tail != tail_) Tune(tail);

  const GainRamp dry{std::sqrt(1 - mix.from), std::sqrt(1 - mix.to)};
  const GainRamp wet{send_ * std::sqrt(mix.from), send_ * std::sqrt(mix.to)};
  HWY_DYNAMIC_DISPATCH(Reverberate)(lines_, dry, wet, signal);
  // After three decay times the tail is 180 dB down.
  if (!fed && ticks_unfed_ > 3 * kTickRate * ReverbSeconds(tail)) lines_.clear();
}

}  // namespace temblor
#endif
