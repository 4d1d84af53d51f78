#pragma once

#include <span>

#include "audio-node/time/lower_envelope_fit.h"

namespace temblor::node {

// A round trip between two clocks, in seconds. Each way has our own time as x.
struct TwoWayReading {
  LowerEnvelopeFit::Point there;  // The other clock less ours, plus the delay.
  LowerEnvelopeFit::Point back;   // Our clock less the other, plus the delay.
};

// The other clock less ours, as a line midway between the quickest readings there and the quickest
// back. The two ways are ranked apart, since a probe is seldom lucky in both, and share one slope.
struct TwoWayFit {
  static constexpr size_t kFewestReadings = 16;

  // `readings` are in order of time. Few or scattered ones leave the slope near `expected_slope`.
  static TwoWayFit Of(std::span<const TwoWayReading> readings, double expected_slope);

  double offset = 0;  // At the end of the last reading.
  double slope = 0;
  double round_trip = 0;  // As LeastRoundTrip gives it.
  double uncertainty = 0;
  bool settled = false;  // Whether the slope is good to about ten parts per million.
};

// The sum of the quickest ways there and back, at the slope that makes it greatest.
double LeastRoundTrip(std::span<const TwoWayReading> readings);

}  // namespace temblor::node
