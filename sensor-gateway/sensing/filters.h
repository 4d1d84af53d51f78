// What stands between a sensor's readings and the routes.
#pragma once

#include <array>
#include <optional>

#include "base/clock.h"
#include "base/sensor_config.h"

namespace temblor::gateway {

// Lets through a steady rate of readings, and a burst after a lull.
class RateLimiter {
 public:
  static constexpr int kPerSecond = 200;
  static constexpr int kBurst = 1000;

  bool Admit(LocalTime now);

 private:
  LocalTime busy_until_;
};

// Keeps a lone false echo from the routes, at the price of one reading's delay. Readings that come
// too slowly to vouch for one another pass as they are.
class SpikeFilter {
 public:
  double Filter(double value, LocalTime now);

 private:
  struct Sample {
    double value = 0;
    std::optional<LocalTime> time;
  };
  std::array<Sample, 2> past_;  // Oldest first.
};

// Passes on the latest value, at most `rate_hz` times a second and only when it has changed enough
// to be heard, because each one is kept in the log. A route may magnify any part of a `value`'s
// range, so its smaller changes are only slowed.
class ValueThrottle {
 public:
  void Offer(const SensorConfig& sensor, double value);
  bool pending() const { return pending_; }
  std::optional<double> Take(const SensorConfig& sensor, LocalTime now);
  // For a server that does not know the value.
  void Resend() { pending_ = latest_.has_value(); }

 private:
  std::optional<double> latest_;
  std::optional<double> taken_;
  bool pending_ = false;
  LocalTime due_;
  LocalTime small_change_due_;
};

}  // namespace temblor::gateway
