#include "sensor-gateway/sensing/filters.h"

#include <algorithm>
#include <cmath>

namespace temblor::gateway {

using namespace std::chrono_literals;

bool RateLimiter::Admit(LocalTime now) {
  constexpr auto kEach = std::chrono::nanoseconds(1s) / kPerSecond;
  if (busy_until_ - now >= kBurst * kEach) return false;
  busy_until_ = std::max(busy_until_, now) + kEach;
  return true;
}

double SpikeFilter::Filter(double value, LocalTime now) {
  const bool recent = past_[0].time && now - *past_[0].time < 250ms;
  const auto [low, high] = std::minmax({past_[0].value, past_[1].value});
  past_ = {past_[1], Sample{value, now}};
  return recent ? std::clamp(value, low, high) : value;  // The median of the three.
}

void ValueThrottle::Offer(const SensorConfig& sensor, double value) {
  constexpr double kSteps = 400;  // Across the range: a centimetre, for a distance.
  // A control that is let go, or pushed all the way, must get exactly there.
  const bool zero_or_limit = value == 0 || value == sensor.low || value == sensor.high;
  const bool unscaled = sensor.kind == SensorSpec::kValue && !sensor.has_range;
  latest_ = value;
  pending_ = pending_ || !taken_ || ((zero_or_limit || unscaled) && value != *taken_) ||
             std::abs(value - *taken_) >= (sensor.high - sensor.low) / kSteps;
}

std::optional<double> ValueThrottle::Take(const SensorConfig& sensor, LocalTime now) {
  const bool small_change =
      sensor.kind == SensorSpec::kValue && latest_ != taken_ && now >= small_change_due_;
  if (!(pending_ || small_change) || now < due_) return std::nullopt;
  pending_ = false;
  small_change_due_ = now + 1s;
  due_ = now + std::chrono::nanoseconds(std::llround(1e9 / sensor.rate_hz));
  return taken_ = latest_;
}

}  // namespace temblor::gateway
