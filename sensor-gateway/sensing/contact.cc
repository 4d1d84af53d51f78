#include "sensor-gateway/sensing/contact.h"

#include <utility>

namespace temblor::gateway {
namespace {

constexpr std::chrono::milliseconds kPressLasts{200};
constexpr int kOnsToDoubtLatch = 3;

}  // namespace

bool Contact::Observe(const SensorConfig& sensor, bool on, bool earlier, LocalTime now) {
  const bool was_on = std::exchange(on_, on);
  release_due_.reset();
  if (!on) {
    said_off_ = true;
    if (was_on && !earlier) opened_ = now;
    return false;
  }
  ++said_on_;
  // A contact also bounces as it opens, however long it was closed.
  const bool bounced = opened_ && now - *opened_ < std::chrono::milliseconds(sensor.debounce_ms);
  return !was_on && !bounced && !earlier;
}

void Contact::Press(LocalTime now) {
  on_ = false;
  release_due_ = now + kPressLasts;
}

bool Contact::Release(LocalTime now) {
  if (!release_due_ || now < *release_due_) return false;
  release_due_.reset();
  return true;
}

bool Contact::SeemsMomentary() const { return !said_off_ && said_on_ == kOnsToDoubtLatch; }

}  // namespace temblor::gateway
