#include "server/status/sensor_registry.h"

#include <algorithm>

#include "base/sensor_config.h"
#include "base/span_in_words.h"
#include "engine/core/names.h"
#include "server/status/alarm.h"
#include "server/status/untrusted_text.h"

namespace temblor::server {
namespace {

constexpr int64_t kGreatestAgeMs = int64_t{1} << 48;

// Without a `range`, a route takes a value to lie from 0 to 1, and would stand still at one end.
bool OverrunsItsRoute(const Scene& scene, int index, double value) {
  const SensorSpec& sensor = scene.sensors[index];
  if (sensor.kind != SensorSpec::kValue || sensor.table.Find("range") != nullptr ||
      (value >= sensor.low && value <= sensor.high)) {
    return false;
  }
  return std::any_of(scene.routes.begin(), scene.routes.end(), [&](const RouteSpec& route) {
    return route.source.kind == SourceRef::Kind::kReading && route.source.owner == index &&
           route.in_low == sensor.low && route.in_high == sensor.high;
  });
}

}  // namespace

void SensorRegistry::Report(const Scene& scene, const v1::GatewayReport& report) {
  Gateway gateway{.problems = report.problems(), .heard = clock_.Now()};
  TidyProblems(gateway.problems);
  for (const v1::SensorHealth& health : report.sensors()) {
    const absl::StatusOr<int> sensor = scene.FindSensor(health.sensor());
    if (!sensor.ok()) continue;
    Sighting& sighting = gateway.sensors[scene.sensors[*sensor].name] = {health, gateway.heard};
    TidyText(*sighting.health.mutable_problem());
  }
  const std::lock_guard lock(mutex_);
  gateways_[report.gateway()] = std::move(gateway);
  if (gateways_.size() <= kMaxGateways) return;
  gateways_.erase(std::min_element(
      gateways_.begin(), gateways_.end(),
      [](const auto& a, const auto& b) { return a.second.heard < b.second.heard; }));
}

void SensorRegistry::Show(const std::string& sensor, double value, bool fired) {
  const std::lock_guard lock(mutex_);
  Sighting& sighting = published_[sensor];
  sighting.at = clock_.Now();
  v1::SensorHealth& health = sighting.health;
  health.set_state(v1::SensorHealth::LIVE);
  health.set_value(value);
  health.set_readings(health.readings() + 1);
  health.set_events(health.events() + (fired ? 1 : 0));
}

v1::SensorHealth SensorRegistry::Aged(const Sighting& sighting) const {
  v1::SensorHealth health = sighting.health;
  const Ticks since = std::chrono::floor<Ticks>(clock_.Now() - sighting.at);
  health.set_age_ms(std::clamp<int64_t>(health.age_ms(), 0, kGreatestAgeMs) + since.count());
  if (since > kGatewaySilence) health.set_state(v1::SensorHealth::STALE);
  return health;
}

// Every gateway reports on every sensor, and the one that heard it last knows best.
SensorRegistry::Account SensorRegistry::BestReport(const std::string& sensor) const {
  Account best;
  for (const auto& [name, gateway] : gateways_) {
    const auto found = gateway.sensors.find(sensor);
    if (found == gateway.sensors.end()) continue;
    if (found->second.health.state() == v1::SensorHealth::UNHEARD) continue;
    v1::SensorHealth health = Aged(found->second);
    if (best.health.state() == v1::SensorHealth::UNHEARD ||
        health.age_ms() < best.health.age_ms()) {
      best = {std::move(health), name};
    }
  }
  return best;
}

v1::Alarm* SensorRegistry::CauseOfSilence(const Account& account, Causes& causes,
                                          v1::Status& status) const {
  const auto silence =
      std::chrono::floor<Ticks>(clock_.Now() - gateways_.at(account.gateway).heard);
  if (silence <= kGatewaySilence) return causes[{account.gateway, account.health.problem()}];
  v1::Alarm*& gone = causes[{account.gateway, std::nullopt}];
  if (gone == nullptr) {
    gone = &RaiseAlarm(status, "gateway_gone", account.gateway, "Gateway ", Quoted(account.gateway),
                       " was last heard ", SpanInWords(silence), " ago.");
  }
  return gone;
}

void SensorRegistry::Describe(const Scene& scene, v1::Status& status) const {
  const std::lock_guard lock(mutex_);
  Causes causes;
  for (const auto& [name, gateway] : gateways_) {
    if (clock_.Now() - gateway.heard > kGatewaySilence) continue;
    for (const std::string& problem : gateway.problems) {
      causes[{name, problem}] =
          &RaiseAlarm(status, "gateway_problem", name, "Gateway ", Quoted(name), ": ", problem);
    }
  }
  for (int i = 0; i < std::ssize(scene.sensors); ++i) {
    const std::string& name = scene.sensors[i].name;
    const Account account = BestReport(name);
    v1::SensorHealth& health = *status.add_sensors() = account.health;
    if (health.state() == v1::SensorHealth::STALE) {
      Raise(status, CauseOfSilence(account, causes, status),
            MakeAlarm("sensor_stale", name, "Sensor ", Quoted(name), " was last heard ",
                      SpanInWords(Ticks(health.age_ms())), " ago."));
    } else if (health.state() == v1::SensorHealth::STUCK) {
      RaiseAlarm(status, "sensor_stuck", name, "Sensor ", Quoted(name),
                 " sends readings that cannot be true. Is it covered, or a wire loose?");
    } else if (health.state() == v1::SensorHealth::UNHEARD && published_.contains(name)) {
      // A script that publishes now and then has not failed when it is quiet.
      health = Aged(published_.at(name));
      const SensorConfig config = ReadSensorConfig(scene.sensors[i]).value_or(SensorConfig());
      if (config.is_value_or_switch()) {
        const bool stale = config.stale_ms > 0 && health.age_ms() > config.stale_ms;
        health.set_state(stale ? v1::SensorHealth::STALE : v1::SensorHealth::LIVE);
      }
    }
    if (health.has_value() && OverrunsItsRoute(scene, i, health.value())) {
      RaiseAlarm(status, "sensor_range", name, "Sensor ", Quoted(name), " reads ", health.value(),
                 ", and its route expects 0 to 1. Give the sensor a range, or the route an `in`.");
    }
    health.set_sensor(name);
  }
}

}  // namespace temblor::server
