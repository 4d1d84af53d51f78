#include "engine/synthesis/limiter.h"

#include <algorithm>

namespace temblor {
namespace {

// About 50 dB a second, which does not pump on bass notes, and back to 1 within 360 ms from
// anywhere.
float Released(float gain) { return std::min(1.0F, gain * 1.005F + 0.001F); }

}  // namespace

Limiter::Limiter(int channels) : gain_(channels) {
  std::fill(gain_.begin(), gain_.end(), 1);
  waiting_.assign(kLookAhead.count() + 1, {FrameBlock(channels), gain_});
}

void Limiter::Process(FrameBlock& block) {
  Waiting& newest = waiting_.back();
  std::swap(newest.block, block);
  newest.block.MeasurePeaks(newest.allowed);
  for (float& peak : newest.allowed) peak = kCeiling / std::max(peak, kCeiling);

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
  std::swap(waiting_.front().block, block);
  block.ApplyGains(last_gain_, gain_);
  std::rotate(waiting_.begin(), waiting_.begin() + 1, waiting_.end());
}

}  // namespace temblor
