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
constexpr int64_t kLongestWaitMs = int64_t{1} << 36;  // Two years, which a LocalTime can hold.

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

v1::Alarm StaleAlarm(const std::string& sensor, Ticks quiet) {
  quiet = std::min(quiet, Ticks(kLongestWaitMs));
  return WithAge(MakeAlarm("sensor_stale", sensor, "Sensor ", Quoted(sensor),
                           " has not been heard for ", SpanInWords(quiet), "."),
                 quiet);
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
  for (const auto& [name, sighting] : gateway.sensors) {
    if (sighting.health.state() == v1::SensorHealth::UNHEARD) continue;
    ever_reported_.insert(name);
    const LocalTime heard =
        sighting.at - Ticks(std::clamp<int64_t>(sighting.health.age_ms(), 0, kLongestWaitMs));
    const auto [since, first] = awaited_since_.try_emplace(name, heard);
    since->second = std::max(since->second, heard);
  }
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

void SensorRegistry::CountVisit(const std::string& sensor) {
  const std::lock_guard lock(mutex_);
  ++visits_[sensor];
}

void SensorRegistry::Follow(const Scene& scene) {
  const std::lock_guard lock(mutex_);
  std::map<std::string, LocalTime> before = std::exchange(awaited_since_, {});
  for (const SensorSpec& sensor : scene.sensors)
    awaited_since_[sensor.name] = before.try_emplace(sensor.name, clock_.Now()).first->second;
  std::erase_if(ever_reported_, [&](const auto& name) { return !awaited_since_.contains(name); });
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
    gone->set_age_ms(silence.count());
  }
  return gone;
}

void SensorRegistry::DescribeUnreported(const SensorSpec& sensor, v1::SensorHealth& health,
                                        v1::Status& status) const {
  const SensorConfig config = ReadSensorConfig(sensor).value_or(SensorConfig());
  const auto awaited = awaited_since_.find(sensor.name);
  Ticks quiet = awaited == awaited_since_.end()
                    ? Ticks()
                    : std::chrono::floor<Ticks>(clock_.Now() - awaited->second);
  if (const auto published = published_.find(sensor.name); published != published_.end()) {
    health = Aged(published->second);
    quiet = std::min(quiet, Ticks(health.age_ms()));
    if (config.is_value_or_switch()) {
      const bool stale = config.stale_ms > 0 && health.age_ms() > config.stale_ms;
      health.set_state(stale ? v1::SensorHealth::STALE : v1::SensorHealth::LIVE);
    }
  }
  // A script that publishes now and then has not failed when it is quiet, nor has a sensor that was
  // never connected. A fader says nothing until it is touched.
  const bool is_board = config.is_value_or_switch() || config.kind == SensorSpec::kDistance;
  const bool expected =
      ever_reported_.contains(sensor.name) || sensor.table.Find("stale_ms") != nullptr;
  if (is_board && expected && config.stale_ms > 0 && quiet.count() > config.stale_ms)
    *status.add_alarms() = StaleAlarm(sensor.name, quiet);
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
            StaleAlarm(name, Ticks(health.age_ms())));
    } else if (health.state() == v1::SensorHealth::STUCK) {
      RaiseAlarm(status, "sensor_stuck", name, "Sensor ", Quoted(name),
                 " sends readings that cannot be true. Is it covered, or a wire loose?");
    } else if (health.state() == v1::SensorHealth::UNHEARD) {
      DescribeUnreported(scene.sensors[i], health, status);
    }
    if (health.has_value() && OverrunsItsRoute(scene, i, health.value())) {
      RaiseAlarm(status, "sensor_range", name, "Sensor ", Quoted(name), " reads ", health.value(),
                 ", and its route expects 0 to 1. Give the sensor a range, or the route an `in`.");
    }
    health.set_sensor(name);
    health.set_visits(visits_.contains(name) ? visits_.at(name) : 0);
  }
}

}  // namespace temblor::server
