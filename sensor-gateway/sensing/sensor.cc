#include "sensor-gateway/sensing/sensor.h"

#include "sensor-gateway/formats/units.h"

namespace temblor::gateway {

void Sensor::Configure(const SensorConfig& config) {
  if (config != status_.config) {
    label_check_ = {};
    unit_check_ = {};
    steady_unit_check_ = {};
  }
  const SensorConfig before = std::exchange(status_.config, config);
  if (status_.value && config.is_value_or_switch()) Reinterpret(before);
  throttle_.Resend();
}

// The last reading must not keep its number where the scene gives that another meaning.
void Sensor::Reinterpret(const SensorConfig& before) {
  std::optional<double>& value = status_.value;
  if (before.on_words != config().on_words || before.off_words != config().off_words) {
    value.reset();
  } else if (before.invert != config().invert) {
    value = config().momentary ? 0 : 1 - *value;
    contact_.Observe(config(), *value != 0, /*earlier=*/true, heard_);
  } else if (!before.unit.empty() && !config().unit.empty()) {
    value = Convert(*value, before.unit, config().unit);
  }
  if (value) return throttle_.Offer(config(), *value);
  throttle_ = {};
  contact_ = {};
}

absl::Status Sensor::Admit(const ParsedReading& reading, LocalTime now) {
  if (!rate_limiter_.Admit(now)) {
    return absl::ResourceExhaustedError(absl::StrCat(
        config().name, " sends more than ", RateLimiter::kPerSecond, " readings a second"));
  }
  return config().is_value_or_switch() ? steady_unit_check_.Admit(config(), reading.notation)
                                       : label_check_.Admit(*reading.value, reading.notation);
}

bool Sensor::AbsorbRepeat(Echo echo, const Notation& notation, LocalTime now) {
  const RepeatCheck::Result result = repeat_check_.Observe(echo, notation, now);
  if (result == RepeatCheck::Result::kFinerRepeat) status_.value = echo.value_or(config().high);
  return result != RepeatCheck::Result::kNew;
}

void Sensor::Drop(string_view why) {
  ++status_.dropped;
  log_(why);
}

bool Sensor::Measure(Echo echo, LocalTime now) {
  heard_ = now;
  status_.value = echo.value_or(config().high);
  ++status_.readings;
  throttle_.Offer(config(), spike_filter_.Filter(*status_.value, now));
  const bool fires = presence_.Observe(config(), echo, now);
  if (fires) ++status_.events;
  return fires;
}

bool Sensor::Press(LocalTime now) {
  if (pressed_ && now - *pressed_ < std::chrono::milliseconds(config().recover_ms)) return false;
  pressed_ = now;
  ++status_.events;
  return true;
}

bool Sensor::Set(double value, bool press, bool earlier, LocalTime now) {
  if (press && earlier) return false;
  heard_ = now;
  in_gap_ = false;
  status_.value = value;
  ++status_.readings;
  throttle_.Offer(config(), value);
  if (press) contact_.Press(now);
  const bool closes = press || (config().kind == SensorSpec::kSwitch &&
                                contact_.Observe(config(), value != 0, earlier, now));
  return closes && Press(now);
}

void Sensor::EndPress(LocalTime now) {
  if (!contact_.Release(now)) return;
  status_.value = 0;
  throttle_.Offer(config(), 0);
}

void Sensor::Hold(double value, LocalTime now) {
  heard_ = now;
  if (status_.value != value) ++status_.readings;
  status_.value = value;
  throttle_.Offer(config(), value);
}

SensorStatus Sensor::Status(LocalTime now) const {
  SensorStatus status = status_;
  if (!status.value) return status;
  status.age = std::chrono::duration_cast<std::chrono::milliseconds>(now - heard_);
  status.visited = presence_.Visited(config(), now);
  if (config().stale_ms > 0 && status.age.count() > config().stale_ms) {
    status.health = Health::kStale;
  } else {
    status.health = presence_.Blocked(config(), heard_) ? Health::kStuck : Health::kLive;
  }
  return status;
}

}  // namespace temblor::gateway
