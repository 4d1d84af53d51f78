#include "engine/loudness/gated_levels.h"

#include <algorithm>
#include <cmath>

namespace temblor {
namespace {

constexpr double kBinsPerLu = 100;

size_t BinOfLufs(double lufs) {
  return static_cast<size_t>(std::max(0.0, lufs - GatedLevels::kAbsoluteGateLufs) * kBinsPerLu);
}

}  // namespace

double LufsOf(double power) { return -0.691 + 10 * std::log10(power); }

void GatedLevels::Add(double power) {
  const double lufs = LufsOf(power);
  if (!std::isfinite(lufs) || lufs <= kAbsoluteGateLufs) return;
  const size_t bin = BinOfLufs(lufs);
  bins_.resize(std::max(bins_.size(), bin + 1));
  ++bins_[bin].count;
  bins_[bin].power += power;
}

GatedLevels::Bin GatedLevels::TotalFrom(size_t first) const {
  Bin total;
  for (size_t bin = first; bin < bins_.size(); ++bin) {
    total.count += bins_[bin].count;
    total.power += bins_[bin].power;
  }
  return total;
}

size_t GatedLevels::RelativeGate(double lu_below_mean) const {
  const Bin all = TotalFrom(0);
  return BinOfLufs(LufsOf(all.power / static_cast<double>(all.count)) - lu_below_mean);
}

std::optional<double> GatedLevels::IntegratedLufs() const {
  if (bins_.empty()) return std::nullopt;
  const Bin loud = TotalFrom(RelativeGate(10));
  return LufsOf(loud.power / static_cast<double>(loud.count));
}

std::optional<double> GatedLevels::RangeLu() const {
  if (bins_.empty()) return std::nullopt;
  const size_t gate = RelativeGate(20);
  const auto percentile = [&, count = TotalFrom(gate).count](double share) {
    size_t bin = gate;
    for (int64_t rank = std::llround(share * static_cast<double>(count - 1));
         rank >= bins_[bin].count; ++bin) {
      rank -= bins_[bin].count;
    }
    return static_cast<double>(bin) / kBinsPerLu;
  };
  return percentile(0.95) - percentile(0.1);
}

}  // namespace temblor
