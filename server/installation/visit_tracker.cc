#include "server/installation/visit_tracker.h"

#include <algorithm>
#include <iterator>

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
  const auto counted = [](const auto& other) { return other.second.counted; };
  const auto is_same = [&](const auto& other) {
    return WithinRecovery(sensor, firing, {other.first, other.second.gateway});
  };
  const auto after = firings_.upper_bound(firing.time);
  const auto next = std::find_if(after, firings_.end(), counted);
  if (next != firings_.end() && is_same(*next)) return false;
  const auto before = std::make_reverse_iterator(after);
  const auto last = std::find_if(before, firings_.rend(), counted);
  if (last == firings_.rend()) return true;
  if (is_same(*last)) return false;

  // A gateway that starts during a stay takes it for an arrival.
  const bool knew = std::any_of(before, std::next(last), [&](const auto& other) {
    return other.second.gateway == firing.gateway;
  });
  return knew || before == last || !SeemsToStay(sensor, firing);
}

bool VisitTracker::SeemsToStay(const SensorConfig& sensor, const SensorFiring& firing) const {
  const auto after = firings_.upper_bound(firing.time);
  return sensor.kind == SensorSpec::kDistance && sensor.repeat && after != firings_.begin() &&
         firing.time - std::prev(after)->first <
             std::chrono::milliseconds(sensor.recover_ms) + kSlowestReading;
}

void VisitTracker::Add(const SensorConfig& sensor, const SensorFiring& firing, bool counted) {
  if (!sensor.counts_visitors) return;
  firings_.emplace(firing.time, Heard{firing.gateway, counted});
  if (firings_.size() > kFiringsTracked) firings_.erase(firings_.begin());
}

}  // namespace temblor::server
