#include "server/installation/sensor_admission.h"

#include <algorithm>

#include "engine/scene/sources.h"

namespace temblor::server {
namespace {

constexpr size_t kRecentFirings = 256;

std::optional<std::string> WhyUnplayed(SensorAdmission::Outcome outcome) {
  switch (outcome) {
    case SensorAdmission::Outcome::kTooOld:
      return "too_old";
    case SensorAdmission::Outcome::kRecovering:
      return "recovering";
    case SensorAdmission::Outcome::kReplaying:
      return "replaying";
    default:
      return std::nullopt;
  }
}

}  // namespace

SensorAdmission::SensorAdmission(LiveRunner& runner, const LogWriter& log, const Clock& clock)
    : runner_(runner), log_(log), clock_(clock) {}

SensorAdmission::Outcome SensorAdmission::Judge(const SensorConfig& sensor, const Firing& firing,
                                                bool replaying) const {
  if (replaying) return Outcome::kReplaying;
  if (firing.age > kOldestEvent) return Outcome::kTooOld;
  const auto last = last_played_.find(sensor.name);
  const bool recovering =
      last != last_played_.end() &&
      WithinRecovery(sensor, last->second, {clock_.Now() - firing.age, firing.gateway});
  return recovering ? Outcome::kRecovering : Outcome::kPlayed;
}

SensorAdmission::Verdict SensorAdmission::Fire(const SensorSpec& sensor, const Firing& firing,
                                               bool replaying) {
  const std::lock_guard lock(mutex_);
  if (!firing.id.empty()) {
    for (const auto& [id, answer] : recent_) {
      if (id == firing.id) return {Outcome::kDuplicate, answer};
    }
    if (log_.recent_events().Contains(firing.id)) return {Outcome::kDuplicate};
  }
  const SensorConfig config =
      ReadSensorConfig(sensor).value_or(SensorConfig{.name = sensor.name, .kind = sensor.kind});
  const SensorFiring happened{clock_.Now() - firing.age, firing.gateway};
  const Outcome outcome = Judge(config, firing, replaying);
  Input trigger{.kind = Input::Kind::kTrigger, .target = sensor.name, .values = {firing.value}};
  if (firing.pitch) trigger.values.push_back(*firing.pitch);
  LoggedInput logged{trigger, firing.gateway, firing.id, WhyUnplayed(outcome)};
  if (firing.age > kOldestEvent) logged.late = firing.age;
  VisitTracker& visits = visits_[sensor.name];
  const bool stays = firing.repeat.value_or(visits.SeemsToStay(config, happened));
  logged.counted_before = stays || !visits.IsNew(config, happened);
  const Answer answer = runner_.Submit({.inputs = {logged}, .acknowledged = !firing.pitch});
  // One that was turned away may come again.
  if (!RefusalOf(answer).ok()) return {outcome, answer};
  if (outcome == Outcome::kPlayed) last_played_[sensor.name] = happened;
  visits.Add(config, happened, !logged.counted_before);
  recent_.emplace_back(firing.id, answer);
  if (recent_.size() > kRecentFirings) recent_.pop_front();
  return {outcome, answer, !logged.counted_before};
}

absl::Status SensorAdmission::Read(std::span<const Input> readings, const std::string& gateway) {
  Request request{.acknowledged = false};
  const std::lock_guard lock(mutex_);
  const std::shared_ptr<const Scene> scene = runner_.broadcast()->scene();
  if (std::exchange(scene_, scene) != scene) routed_ = WhichSensorsAreRead(*scene);
  for (const Input& reading : readings) {
    ASSIGN_OR_RETURN(const Resolved found, Resolve(*scene_, reading));
    if (routed_[found.target]) request.inputs.push_back({reading, gateway});
  }
  return request.inputs.empty() ? absl::OkStatus() : RefusalOf(runner_.Submit(std::move(request)));
}

}  // namespace temblor::server
