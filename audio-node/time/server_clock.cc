#include "audio-node/time/server_clock.h"

#include <algorithm>
#include <cmath>

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr size_t kFewestTrips = 16;
constexpr size_t kPlentyOfTrips = 400;
constexpr double kPreciseEnough = 15e-6;
constexpr auto kLongestPause = 1000ms;
constexpr double kTripsToDoublePause = 320;
// A lone probe finds processors and radios asleep. Those that follow at once are quicker, and alike
// however long the pause before them was.
constexpr int kTripsPerBurst = 8;
constexpr double kCrystalWander = 2e-6;  // Over a few degrees.

}  // namespace

Seconds ClockFix::UncertaintyAt(LocalTime time) const {
  return uncertainty + kCrystalWander * std::chrono::abs(Seconds(time - local));
}

std::optional<ClockFix> ServerClock::Add(const RoundTrip& trip) {
  if (!first_ || trip.timeline != first_->timeline || trip.epoch != first_->epoch) {
    *this = ServerClock();
    first_ = trip;
  }
  const double sent = Seconds(trip.sent - first_->sent).count();
  const double now = Seconds(trip.received - first_->sent).count();
  there_.Add({sent, Seconds(trip.arrived - first_->arrived).count() - sent});
  back_.Add({now, now - Seconds(trip.left - first_->arrived).count()});
  if (++trips_ % kTripsPerBurst != 0 || there_.points().size() < kFewestTrips) return std::nullopt;

  Fit();
  return ClockFix{
      .timeline = trip.timeline,
      .local = trip.received,
      .place = first_->arrived + Nanoseconds(now + (there_.At(now) - back_.At(now)) / 2),
      .rate = 1 + (there_.slope() - back_.slope()) / 2,
      .uncertainty = Seconds(there_.uncertainty() + back_.uncertainty()) / 2,
      .round_trip = Seconds(std::max(0.0, RoundTripAt(now))),
      .settled = there_.settled()};
}

// When a clock changes its rate, as NTP makes it do, one line follows and the other does not. They
// close in on each other, which no traffic can cause, and the older trips must go.
void ServerClock::Fit() {
  while (true) {
    there_.Fit();
    back_.Fit();
    const double then = RoundTripAt(there_.points().front().x);
    const double now = RoundTripAt(there_.points().back().x);
    const double allowance = 2 * (there_.uncertainty() + back_.uncertainty());
    const size_t half = there_.points().size() / 2;
    if (now + allowance >= 0.75 * then || half < kFewestTrips) return;
    there_.KeepLatest(half);
    back_.KeepLatest(half);
  }
}

std::chrono::milliseconds ServerClock::Pause() const {
  if (trips_ % kTripsPerBurst != 0) return 0ms;
  const bool precise = there_.uncertainty() + back_.uncertainty() < kPreciseEnough;
  if (precise && there_.points().size() >= kPlentyOfTrips) return kLongestPause;
  const auto pause = kTripsPerBurst * 5ms * std::exp2(there_.points().size() / kTripsToDoublePause);
  return std::min(std::chrono::round<std::chrono::milliseconds>(pause), kLongestPause);
}

}  // namespace temblor::node
