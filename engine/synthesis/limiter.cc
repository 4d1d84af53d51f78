#include "engine/synthesis/limiter.h"

#include <algorithm>

#include "engine/math/portable.h"
#include "engine/synthesis/true_peak.h"

namespace temblor {
namespace {

// About 50 dB a second, which does not pump on bass notes, and back to 1 within 360 ms from
// anywhere.
float Released(float gain) { return std::min(1.0F, gain * 1.005F + 0.001F); }

bool IsWhole(const PaddedVector<float>& gains) {
  return std::ranges::all_of(gains, [](float gain) { return gain == 1; });
}

// What the measurement may miss near 20 kHz, and what a changing gain may add.
constexpr double kTruePeakMarginDb = 0.1;

}  // namespace

Limiter::Limiter(const std::vector<std::optional<double>>& ceilings_db, bool linked)
    : linked_(linked), gain_(ceilings_db.size()) {
  for (const std::optional<double>& db : ceilings_db)
    true_ceilings_.push_back(
        db ? static_cast<float>(portable::FromDecibels(*db - kTruePeakMarginDb)) : 0);
  std::fill(gain_.begin(), gain_.end(), 1);
  waiting_.assign(kLookAhead.count() + 1, {FrameBlock(static_cast<int>(gain_.size())),
                                           PaddedVector<float>(gain_.size()), gain_});
}

void Limiter::AllowForTruePeaks(Waiting& before, Waiting& newest) const {
  for (int channel = 0; channel < std::ssize(true_ceilings_); ++channel) {
    const float ceiling = true_ceilings_[channel];
    const float nearby = std::max(before.peaks[channel], newest.peaks[channel]);
    if (ceiling == 0 || nearby * kMostOvershoot <= ceiling) continue;
    const float peak =
        std::max(newest.peaks[channel], TruePeak(before.block, newest.block, channel));
    for (Waiting* tick : {&before, &newest})
      tick->allowed[channel] = std::min(tick->allowed[channel], ceiling / std::max(peak, ceiling));
  }
}

void Limiter::CarryOn(int channel, const Limiter& before, int old_channel) {
  idle_ = false;
  gain_[channel] = before.gain_[old_channel];
  for (size_t k = 0; k < waiting_.size(); ++k) {
    Waiting& own = waiting_[k];
    const Waiting& old = before.waiting_[k];
    own.peaks[channel] = old.peaks[old_channel];
    own.allowed[channel] = old.allowed[old_channel];
    for (int t = 0; t < kFramesPerTick; ++t)
      own.block.frame(t)[channel] = old.block.frame(t)[old_channel];
  }
}

float Limiter::least_gain() const { return idle_ ? 1 : std::ranges::min(gain_); }

void Limiter::Process(FrameBlock& block) {
  Waiting& newest = waiting_.back();
  std::swap(newest.block, block);
  newest.block.MeasurePeaks(newest.peaks);
  for (size_t channel = 0; channel < gain_.size(); ++channel)
    newest.allowed[channel] =
        newest.peaks[channel] > kCeiling ? kCeiling / newest.peaks[channel] : 1;
  AllowForTruePeaks(waiting_[waiting_.size() - 2], newest);

  if (!idle_ || !IsWhole(newest.allowed)) Limit(waiting_.front().block);
  std::swap(waiting_.front().block, block);
  std::rotate(waiting_.begin(), waiting_.begin() + 1, waiting_.end());
}

void Limiter::Limit(FrameBlock& block) {
  last_gain_ = gain_;
  for (size_t channel = 0; channel < gain_.size(); ++channel) {
    float gain = std::min(Released(gain_[channel]), waiting_[0].allowed[channel]);
    // By the end of this tick the gain must suit the next, and be on its way for those after.
    for (size_t ahead = 1; ahead < waiting_.size(); ++ahead) {
      const float allowed = waiting_[ahead].allowed[channel];
      gain = std::min(gain,
                      allowed + (1 - allowed) * static_cast<float>(ahead - 1) / kLookAhead.count());
    }
    gain_[channel] = gain;
  }
  if (linked_) std::ranges::fill(gain_, std::ranges::min(gain_));
  block.ApplyGains(last_gain_, gain_);
  idle_ = IsWhole(gain_) && std::ranges::all_of(waiting_, IsWhole, &Waiting::allowed);
}

}  // namespace temblor
