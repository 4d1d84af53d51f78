#pragma once

#include <map>
#include <optional>
#include <string>

#include "base/clock.h"
#include "base/sensor_config.h"

namespace temblor::server {

struct SensorFiring {
  LocalTime time;  // When it happened, however late it arrived.
  std::string gateway;
};

// Whether two firings are too close to be two events, as when two gateways hear one sensor.
bool WithinRecovery(const SensorConfig& sensor, const SensorFiring& one, const SensorFiring& other);

// Tells which firings of one sensor are new visitors. Those that are not come from a second
// gateway, or from someone who stays before a sensor with `repeat`. Firings may arrive in any
// order.
class VisitTracker {
 public:
  bool IsNew(const SensorConfig& sensor, const SensorFiring& firing) const;
  void Add(const SensorConfig& sensor, const SensorFiring& firing);
  // The sensor's distances show when one visitor has gone, though the next follows closely.
  void Read(double cm, LocalTime now);

 private:
  bool HasLeft(const SensorConfig& sensor, LocalTime now) const;

  std::map<LocalTime, std::string> gateways_;  // By the time of each firing.
  // These are since the last firing.
  double threshold_cm_ = 0;
  std::optional<LocalTime> far_since_;
  LocalTime::duration longest_far_{};
};

}  // namespace temblor::server
