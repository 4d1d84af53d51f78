#include "server/installation/visit_tracker.h"

namespace temblor::server {
namespace {

// As many as may wait at a gateway for the server.
constexpr size_t kFiringsTracked = 10000;
// Two events that the gateway found far enough apart may arrive closer together.
constexpr std::chrono::milliseconds kNetworkJitter{50};
// Gateways on one broker all hear a switch, whose recovery may be shorter than their difference.
constexpr std::chrono::milliseconds kSameClosingWithin{250};
// Someone who stays fires at the first reading after the recovery, which a slow board sends late.
constexpr std::chrono::milliseconds kSlowestReading{1250};

}  // namespace

bool WithinRecovery(const SensorConfig& sensor, const SensorFiring& one,
                    const SensorFiring& other) {
  const auto apart = std::chrono::abs(one.time - other.time);
  const bool heard_twice = sensor.kind == SensorSpec::kSwitch && one.gateway != other.gateway &&
                           apart < kSameClosingWithin;
  return heard_twice || apart < std::chrono::milliseconds(sensor.recover_ms) - kNetworkJitter;
}

bool VisitTracker::IsNew(const SensorConfig& sensor, const SensorFiring& firing) const {
  const auto repeats = [&](const auto& other) {
    return WithinRecovery(sensor, firing, {other.first, other.second});
  };
  const auto after = gateways_.upper_bound(firing.time);
  return (after == gateways_.end() || !repeats(*after)) &&
         (after == gateways_.begin() || !repeats(*std::prev(after)));
}

bool VisitTracker::SeemsToStay(const SensorConfig& sensor, const SensorFiring& firing) const {
  const auto after = gateways_.upper_bound(firing.time);
  return sensor.kind == SensorSpec::kDistance && sensor.repeat && after != gateways_.begin() &&
         firing.time - std::prev(after)->first <
             std::chrono::milliseconds(sensor.recover_ms) + kSlowestReading;
}

void VisitTracker::Add(const SensorConfig& sensor, const SensorFiring& firing) {
  if (!sensor.counts_visitors) return;
  gateways_.emplace(firing.time, firing.gateway);
  if (gateways_.size() > kFiringsTracked) gateways_.erase(gateways_.begin());
}

}  // namespace temblor::server
