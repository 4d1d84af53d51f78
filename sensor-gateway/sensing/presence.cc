#include "sensor-gateway/sensing/presence.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace temblor::gateway {
namespace {

using namespace std::chrono_literals;

// A coat swallows a few pings in a row, so a visitor has left only when missed for this long.
constexpr auto kMissedFor = 500ms;
// Some boards send only what is near. Longer than a second, which others take between readings.
constexpr auto kSilentFor = 1250ms;
// Someone who sways on the threshold is one visitor.
constexpr double kHysteresis = 1.03;

constexpr auto kDoubtPerFalseEcho = 1min;
constexpr auto kNoisyDoubt = 2 * kDoubtPerFalseEcho;
constexpr auto kMostDoubt = 10 * kDoubtPerFalseEcho;
constexpr double kStrideCm = 30;  // A runner between two pings.
constexpr double kStillCm = 0.5;

}  // namespace

bool Presence::Observe(const SensorConfig& sensor, Echo echo, LocalTime now) {
  if (now - last_reading_ > std::chrono::milliseconds(sensor.stale_ms)) {
    near_run_ = 0;
    near_since_.reset();
  }
  last_reading_ = now;
  if (visited_ && !Visited(sensor, now)) EndVisit(sensor);
  if (!echo || *echo >= sensor.threshold_cm * (visited_ ? kHysteresis : 1)) {
    ObserveFar(now);
    return false;
  }
  if (!ObserveNear(sensor, *echo, now)) return false;

  const bool wanted = (!visited_ || sensor.repeat) && !Blocked(sensor, now);
  visited_ = true;
  if (!wanted || (fired_ && now - *fired_ < std::chrono::milliseconds(sensor.recover_ms))) {
    return false;
  }
  fired_ = now;
  repeating_ = std::exchange(visit_fired_, true);
  return true;
}

bool Presence::Visited(const SensorConfig& sensor, LocalTime now) const {
  // A short recovery asks for a quick trigger, as for a waving hand.
  const auto missed_for = std::min(kMissedFor, std::chrono::milliseconds(sensor.recover_ms / 4));
  const auto silent_for = tells_leaving_ ? std::chrono::milliseconds(sensor.stale_ms) : kSilentFor;
  return visited_ && now - last_near_ < (far_run_ >= sensor.confirm ? missed_for : silent_for);
}

bool Presence::Blocked(const SensorConfig& sensor, LocalTime now) const {
  return near_since_ && now - *near_since_ >= std::chrono::milliseconds(sensor.stuck_ms);
}

void Presence::EndVisit(const SensorConfig& sensor) {
  const bool told = far_run_ >= sensor.confirm;
  visited_ = visit_fired_ = false;
  near_run_ = 0;
  tells_leaving_ = tells_leaving_ || told;
  // A slow board is silent between any two readings, even when it is covered.
  if (told || quick_) near_since_.reset();
}

void Presence::ObserveFar(LocalTime now) {
  if (!visited_) {
    if (near_run_ > 0) {
      doubted_until_ =
          std::min(std::max(doubted_until_, now) + kDoubtPerFalseEcho, now + kMostDoubt);
    }
    near_since_.reset();
  }
  near_run_ = 0;
  far_run_ = std::min(far_run_ + 1, 1000);
}

bool Presence::ObserveNear(const SensorConfig& sensor, double cm, LocalTime now) {
  // Where false echoes are common, two will sooner or later come in a row. They fall anywhere,
  // whereas a body is found where it just was.
  const bool noisy = doubted_until_ - now > kNoisyDoubt;
  const double moved_cm = std::abs(cm - near_cm_);
  near_run_ = noisy && moved_cm > kStrideCm ? 1 : std::min(near_run_ + 1, 1000);
  far_run_ = 0;
  near_cm_ = cm;
  quick_ = now - last_near_ < kSilentFor;
  last_near_ = now;
  if (!near_since_) near_since_ = now;
  return near_run_ >= sensor.confirm + (noisy && moved_cm > kStillCm ? 1 : 0);
}

}  // namespace temblor::gateway
