#include "audio-node/time/server_clock.h"

#include <algorithm>
#include <cmath>

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr size_t kPlentyOfTrips = 400;
constexpr double kPreciseEnough = 7.5e-6;
// From the start of one burst to the next. On a slow link a burst takes longer than this for most
// of the first minute, so probes follow one another without a break.
constexpr Seconds kFirstInterval = 40ms;
constexpr Seconds kLongestInterval = 1s;
constexpr double kTripsToDoubleInterval = 320;
// A lone probe has to wake processors and radios. Those that follow at once are quicker, and alike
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
  readings_.push_back({.there = {sent, Seconds(trip.arrived - first_->arrived).count() - sent},
                       .back = {now, now - Seconds(trip.left - first_->arrived).count()}});
  if (trips_ % kTripsPerBurst == 0) burst_began_ = trip.sent;
  burst_took_ = trip.received - burst_began_;
  if (++trips_ % kTripsPerBurst != 0) return std::nullopt;

  std::erase_if(readings_,
                [&](const TwoWayReading& old) { return old.back.x < now - kMemory.count(); });
  if (readings_.size() < TwoWayFit::kFewestReadings) return std::nullopt;
  Fit();
  return ClockFix{.timeline = trip.timeline,
                  .local = trip.received,
                  .timeline_time = first_->arrived + Nanoseconds(now + fit_.offset),
                  .rate = 1 + fit_.slope,
                  .uncertainty = Seconds(fit_.uncertainty),
                  .round_trip = Seconds(std::max(0.0, fit_.round_trip)),
                  .settled = fit_.settled};
}

// When a clock changes its rate, as NTP makes it do, no line fits all the trips, and the later ones
// seem quicker than the network has ever been. The older ones must then go.
void ServerClock::Fit() {
  while (true) {
    fit_ = TwoWayFit::Of(readings_, expected_slope_);
    const size_t half = readings_.size() / 2;
    if (half < TwoWayFit::kFewestReadings) break;
    const double before = LeastRoundTrip(std::span(readings_).first(half));
    if (fit_.round_trip + 4 * fit_.uncertainty >= 0.75 * before) break;
    readings_.erase(readings_.begin(), readings_.begin() + half);
  }
  if (fit_.settled) expected_slope_ = fit_.slope;
}

std::chrono::milliseconds ServerClock::Pause() const {
  if (trips_ % kTripsPerBurst != 0) return 0ms;
  const bool precise = fit_.uncertainty < kPreciseEnough && readings_.size() >= kPlentyOfTrips;
  const Seconds growing = kFirstInterval * std::exp2(readings_.size() / kTripsToDoubleInterval);
  const Seconds interval = precise ? kLongestInterval : std::min(growing, kLongestInterval);
  return std::chrono::round<std::chrono::milliseconds>(std::max(interval - burst_took_, Seconds()));
}

}  // namespace temblor::node
