#include "engine/synthesis/local_reverb.h"

#include <algorithm>
#include <cmath>

#include "engine/synthesis/hadamard.h"
#include "engine/synthesis/reverb_time.h"

namespace temblor {
namespace {

// Primes from 21 to 83 ms, like the paths across a hall.
constexpr std::array<int, 8> kLineFrames = {1031, 1327, 1657, 2027, 2437, 2897, 3391, 3989};
// The share of each sample that is taken from its neighbour, so that the treble dies first.
constexpr float kDullness = 0.2F;
constexpr float kRootOfAnEighth = 0.35355339F;

}  // namespace

int LocalReverb::Length(int line) const {
  return kLineFrames[line] + 2 * ((speaker_ * (37 + 14 * line)) % 151);
}

void LocalReverb::Tune(float tail) {
  tail_ = tail;
  const double db_per_frame = DecibelsPerFrame(tail);
  double kept_energy = 0;
  for (int line = 0; line < kLines; ++line) {
    const double gain = portable::FromDecibels(db_per_frame * Length(line));
    feedback_[line] = static_cast<float>(gain) * kRootOfAnEighth;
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
    for (int line = 0; line < kLines; ++line) lines_.emplace_back(Length(line));
    Tune(tail);
  }
  if (tail != tail_) Tune(tail);

  const GainRamp dry{std::sqrt(1 - mix.from), std::sqrt(1 - mix.to)};
  const GainRamp wet{send_ * std::sqrt(mix.from), send_ * std::sqrt(mix.to)};
  Signal sent;
  Signal out;
  for (int t = 0; t < kFramesPerTick; ++t) {
    sent[t] = signal[t] * wet[t];
    out[t] = signal[t] * dry[t];
  }
  std::array<Signal, kLines> taps;
  for (int line = 0; line < kLines; ++line) {
    const float* near = lines_[line].Read(Length(line) - kFramesPerTick);
    const float* far = lines_[line].Read(Length(line) - kFramesPerTick + 1);
    const float sign = line % 2 == 0 ? 1 : -1;
    for (int t = 0; t < kFramesPerTick; ++t) {
      const float sample = near[t] + (far[t] - near[t]) * kDullness;
      out[t] += sign * sample;
      taps[line][t] = sample * feedback_[line];
    }
  }
  Hadamard(taps);
  for (int line = 0; line < kLines; ++line) {
    for (int t = 0; t < kFramesPerTick; ++t)
      taps[line][t] = portable::FlushTiny(taps[line][t] + sent[t]);
    lines_[line].Write(taps[line]);
  }
  signal = out;
  // After three decay times the tail is 180 dB down.
  if (!fed && ticks_unfed_ > 3 * kTickRate * ReverbSeconds(tail)) lines_.clear();
}

}  // namespace temblor
