#pragma once

#include <optional>

#include "base/clock.h"
#include "base/sensor_config.h"

namespace temblor::gateway {

// Finds the closings in a switch's states.
class Contact {
 public:
  // Whether it closes now. A state from earlier, such as a retained one, is no closing.
  bool Observe(const SensorConfig& sensor, bool on, bool earlier, LocalTime now);
  // It reads as on for a moment, so that routes and the dashboard see it.
  void Press(LocalTime now);

  // Whether a press has just ended.
  bool Release(LocalTime now);
  // True once, when it has kept saying "on" and never "off", as a button does.
  bool SeemsMomentary() const;

 private:
  bool on_ = false;
  std::optional<LocalTime> opened_;
  std::optional<LocalTime> release_due_;
  bool said_off_ = false;
  int64_t said_on_ = 0;
};

}  // namespace temblor::gateway
