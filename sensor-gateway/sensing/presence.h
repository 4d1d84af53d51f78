#pragma once

#include <optional>

#include "base/clock.h"
#include "base/sensor_config.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

// Finds visitors in one sensor's distances. A visit fires as it begins, unless the sensor is still
// recovering from the one before, and with `repeat` after each recovery.
class Presence {
 public:
  // Whether this reading fires.
  bool Observe(const SensorConfig& sensor, Echo echo, LocalTime now);

  // Whether the last firing was not the first of its visit.
  bool repeating() const { return repeating_; }

  bool Visited(const SensorConfig& sensor, LocalTime now) const;
  // Something has stood in front of the sensor for longer than a visitor would.
  bool Blocked(const SensorConfig& sensor, LocalTime now) const;

 private:
  void EndVisit(const SensorConfig& sensor);
  void ObserveFar(LocalTime now);
  // Whether enough readings agree with this one.
  bool ObserveNear(const SensorConfig& sensor, double cm, LocalTime now);

  bool visited_ = false;
  bool visit_fired_ = false;
  bool repeating_ = false;
  // A board that has reported the end of a visit will do so again: its silence means nothing.
  bool tells_leaving_ = false;
  bool quick_ = false;  // The last two near readings had no silence between them.
  int near_run_ = 0;
  int far_run_ = 0;
  double near_cm_ = 0;
  LocalTime last_reading_;
  LocalTime last_near_;
  std::optional<LocalTime> near_since_;
  std::optional<LocalTime> fired_;
  // Each false echo puts this further ahead, so the distance to it says how many there were lately.
  LocalTime doubted_until_;
};

}  // namespace temblor::gateway
