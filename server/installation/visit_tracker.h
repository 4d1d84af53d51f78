#pragma once

#include <map>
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

// Tells which arrivals at one sensor are new, and which another gateway has told already. They may
// come in any order.
class VisitTracker {
 public:
  bool IsNew(const SensorConfig& sensor, const SensorFiring& firing) const;
  // Whether it follows the one before as closely as those of someone who stays do.
  bool SeemsToStay(const SensorConfig& sensor, const SensorFiring& firing) const;
  void Add(const SensorConfig& sensor, const SensorFiring& firing, bool counted);

 private:
  struct Heard {
    std::string gateway;
    bool counted = false;
  };
  std::multimap<LocalTime, Heard> firings_;
};

}  // namespace temblor::server
