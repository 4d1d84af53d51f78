#include "engine/synthesis/shedder.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace temblor {
namespace {

// Voices come and go over this many ticks, and are chosen as often: ranking them on every tick
// would cost more than it saves.
constexpr int kShedFadeTicks = 32;

}  // namespace

void Shedder::Choose(const PaddedVector<float>& levels, size_t count) {
  std::vector<uint32_t> order(levels.size());
  std::iota(order.begin(), order.end(), 0);
  chosen_ = count;
  const auto cut = order.begin() + count;
  std::nth_element(order.begin(), cut, order.end(), [&](uint32_t a, uint32_t b) {
    return std::pair(std::abs(levels[a]), b) > std::pair(std::abs(levels[b]), a);
  });
  kept_.assign(levels.size(), true);
  shed_ = 0;
  for (auto voice = cut; voice != order.end(); ++voice) {
    kept_[*voice] = false;
    shed_ += levels[*voice] != 0 ? 1 : 0;
  }
}

const PaddedVector<float>& Shedder::Apply(const PaddedVector<float>& levels, VoiceLimit limit) {
  if (!limit.most && fade_.empty()) return levels;
  const size_t count = std::min<size_t>(levels.size(), std::max(limit.most.value_or(INT_MAX), 0));
  ticks_ = (ticks_ + 1) % kShedFadeTicks;
  if (ticks_ == 0 || count < chosen_ || fade_.size() != levels.size()) Choose(levels, count);
  const float step = limit.unheard ? 1 : 1.0F / kShedFadeTicks;
  fade_.resize(levels.size(), 1);
  levels_.resize(levels.size());
  bool whole = true;
  for (size_t i = 0; i < levels.size(); ++i) {
    fade_[i] = std::clamp(fade_[i] + (kept_[i] ? step : -step), 0.0F, 1.0F);
    levels_[i] = levels[i] * fade_[i];
    whole = whole && fade_[i] == 1;
  }
  if (whole && !limit.most) fade_.clear();
  return levels_;
}

}  // namespace temblor
