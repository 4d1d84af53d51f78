#include "engine/loudness/loudness_meter.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace temblor {

LoudnessMeter::LoudnessMeter(std::vector<bool> counted)
    : counted_(std::move(counted)),
      frames_((PeakInterpolator::kTaps + kFramesPerTick) * counted_.size() + kMaxLanes),
      weighting_(static_cast<int>(counted_.size())),
      last_peak_(counted_.size()),
      last_curvature_(counted_.size()) {}

void LoudnessMeter::Add(std::span<const float> frames) {
  const size_t kept = PeakInterpolator::kTaps * counted_.size();
  const size_t tick_samples = kFramesPerTick * counted_.size();
  for (size_t at = 0; at < frames.size(); at += tick_samples) {
    std::copy_n(&frames_[tick_samples], kept, frames_.begin());
    std::copy_n(&frames[at], tick_samples, &frames_[kept]);
    weighting_.Process(&frames_[kept]);
    FollowPeaks(&frames_[kept]);
    if (++length_ % kHop == Ticks(0)) EndHop();
  }
}

// Oversampling is slow, so it is kept for the few ticks that could set a record.
void LoudnessMeter::FollowPeaks(const float* tick) {
  constexpr float kTolerance = 1.003F;  // 0.03 dB. Without it, each crest of a steady tone could.
  for (int channel = 0; channel < weighting_.channels; ++channel) {
    const float peak = std::max(weighting_.peak[channel], last_peak_[channel]);
    const float curvature = std::max(weighting_.curvature[channel], last_curvature_[channel]);
    if (interpolator_.Bound(peak, curvature) <= true_peak_ * kTolerance) continue;
    true_peak_ =
        std::max({true_peak_, peak, interpolator_.Peak(tick + channel, weighting_.channels)});
  }
  std::swap(last_peak_, weighting_.peak);
  std::swap(last_curvature_, weighting_.curvature);
}

void LoudnessMeter::EndHop() {
  double energy = 0;
  for (size_t channel = 0; channel < counted_.size(); ++channel)
    if (counted_[channel]) energy += weighting_.energy[channel];
  weighting_.energy = PaddedVector<float>(counted_.size());
  std::shift_right(hop_powers_.begin(), hop_powers_.end(), 1);
  hop_powers_[0] = energy / Frames(kHop).count();

  if (length_ < kMomentary) return;
  momentary_.Add(PowerOfLast(kMomentary));
  const Ticks window = std::min(length_, kShortTerm);
  const double power = PowerOfLast(window);
  if (window == kShortTerm) short_term_.Add(power);
  // Of windows that differ by mere rounding, the first is reported.
  if (!loudest_ || loudest_->length < window || LufsOf(power) > loudest_->lufs + 0.001)
    loudest_ = {LufsOf(power), length_ - window, window};
}

double LoudnessMeter::PowerOfLast(Ticks window) const {
  const int64_t hops = window / kHop;
  return std::accumulate(hop_powers_.begin(), hop_powers_.begin() + hops, 0.0) /
         static_cast<double>(hops);
}

Loudness LoudnessMeter::Result() const {
  const std::optional<double> integrated = momentary_.IntegratedLufs();
  return {.integrated_lufs = integrated,
          .loudest = integrated ? loudest_ : std::nullopt,
          .range_lu = short_term_.RangeLu(),
          .true_peak = true_peak_,
          .length = length_};
}

}  // namespace temblor
