#include "server/installation/visit_tracker.h"

#include <algorithm>

namespace temblor::server {
namespace {

// As many as may wait at a gateway for the server.
constexpr size_t kFiringsTracked = 10000;
// Two events that the gateway found far enough apart may arrive closer together.
constexpr std::chrono::milliseconds kNetworkJitter{50};
// Gateways on one broker all hear a switch, whose recovery may be shorter than their difference.
constexpr std::chrono::milliseconds kSameClosingWithin{250};
// Someone who stays fires at the first reading after the recovery. A gateway ends a visit after
// this long without a reading, or after the second time with only far ones.
constexpr std::chrono::milliseconds kLongestSilence{1250};
constexpr std::chrono::milliseconds kLongestMissed{500};

}  // namespace

bool WithinRecovery(const SensorConfig& sensor, const SensorFiring& one,
                    const SensorFiring& other) {
  const auto apart = std::chrono::abs(one.time - other.time);
  const bool heard_twice = sensor.kind == SensorSpec::kSwitch && one.gateway != other.gateway &&
                           apart < kSameClosingWithin;
  return heard_twice || apart < std::chrono::milliseconds(sensor.recover_ms) - kNetworkJitter;
}

bool VisitTracker::IsNew(const SensorConfig& sensor, const SensorFiring& firing) const {
  const auto stays = [&](const auto& other) {
    return sensor.repeat && std::chrono::abs(firing.time - other.first) <
                                std::chrono::milliseconds(sensor.recover_ms) + kLongestSilence;
  };
  const auto repeats = [&](const auto& other) {
    return WithinRecovery(sensor, firing, {other.first, other.second});
  };
  const auto after = gateways_.upper_bound(firing.time);
  const bool latest = after == gateways_.end();
  if (!latest && repeats(*after)) return false;
  if (after != gateways_.begin()) {
    const auto& before = *std::prev(after);
    if (repeats(before) || (stays(before) && !(latest && HasLeft(sensor, firing.time))))
      return false;
  }
  return latest || !stays(*after);
}

void VisitTracker::Add(const SensorConfig& sensor, const SensorFiring& firing) {
  if (!sensor.counts_visitors) return;
  gateways_.emplace(firing.time, firing.gateway);
  if (gateways_.size() > kFiringsTracked) gateways_.erase(gateways_.begin());
  if (firing.time < gateways_.rbegin()->first) return;
  threshold_cm_ = sensor.threshold_cm;
  far_since_.reset();
  longest_far_ = {};
}

void VisitTracker::Read(double cm, LocalTime now) {
  if (far_since_) longest_far_ = std::max(longest_far_, now - *far_since_);
  far_since_ = cm < threshold_cm_ ? std::nullopt : std::optional(far_since_.value_or(now));
}

bool VisitTracker::HasLeft(const SensorConfig& sensor, LocalTime now) const {
  return std::max(longest_far_, now - far_since_.value_or(now)) >=
         std::min(kLongestMissed, std::chrono::milliseconds(sensor.recover_ms / 4 + 1));
}

}  // namespace temblor::server
