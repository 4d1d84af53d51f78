#pragma once

#include <optional>
#include <string>
#include <utility>

#include "base/log.h"
#include "sensor-gateway/sensing/contact.h"
#include "sensor-gateway/sensing/filters.h"
#include "sensor-gateway/sensing/line_history.h"
#include "sensor-gateway/sensing/presence.h"
#include "sensor-gateway/sensing/replay_guard.h"
#include "sensor-gateway/sensing/status.h"

namespace temblor::gateway {

// All that the gateway knows of one of the scene's sensors.
class Sensor {
 public:
  Sensor(std::optional<std::string> key, const Clock& clock)
      : guard_(std::move(key)), log_("gateway", std::chrono::seconds(10), clock) {}

  // Before anything else, and again with each new scene.
  void Configure(const SensorConfig& config);
  const SensorConfig& config() const { return status_.config; }

  ReplayGuard& guard() { return guard_; }
  // Whether there is room for another reading, and its label and unit can be believed.
  absl::Status Admit(const ParsedReading& reading, LocalTime now);
  // Whether it is the last ping again. Of two units, the finer is the one shown.
  bool AbsorbRepeat(Echo echo, const Notation& notation, LocalTime now);
  UnitCheck& unit_check() { return unit_check_; }
  void Drop(string_view why);

  // Each gives whether the sensor fires.
  bool Measure(Echo echo, LocalTime now);
  bool Press(LocalTime now);
  // For a value or a switch. `earlier` says that it is not news.
  bool Set(double value, bool press, bool earlier, LocalTime now);

  // A value or a switch has no reading, and holds its last. Gives whether that is new.
  bool BeginGap() { return !std::exchange(in_gap_, true); }
  const Presence& presence() const { return presence_; }
  const Contact& contact() const { return contact_; }
  // Takes a switch back to off once its press is over.
  void EndPress(LocalTime now);

  // The position of a control, which may be told again to show that it is still there.
  void Hold(double value, LocalTime now);

  void HeardOn(string_view link) { status_.link = std::string(link); }

  ValueThrottle& throttle() { return throttle_; }
  SensorStatus Status(LocalTime now) const;

 private:
  void Reinterpret(const SensorConfig& before);

  SensorStatus status_;
  LocalTime heard_;
  std::optional<LocalTime> pressed_;
  ReplayGuard guard_;
  RateLimiter rate_limiter_;
  LabelCheck label_check_;
  RepeatCheck repeat_check_;
  UnitCheck unit_check_;
  SteadyUnitCheck steady_unit_check_;
  bool in_gap_ = false;
  Contact contact_;
  Presence presence_;
  SpikeFilter spike_filter_;
  ValueThrottle throttle_;
  ThrottledLog log_;  // Its own, so that one sensor's flood does not hide another's fault.
};

}  // namespace temblor::gateway
