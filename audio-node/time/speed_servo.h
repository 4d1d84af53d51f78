#pragma once

#include <algorithm>
#include <array>

#include "audio-node/time/seconds.h"

namespace temblor::node {

// Chooses how fast to play, so as to reach the timeline and stay on it without being heard to.
// Speeds are in seconds of the timeline per second of the sound card.
class SpeedServo {
 public:
  explicit SpeedServo(double speed) : stages_{speed, speed, speed} {}

  // The speed for the next `span`. At `steady_speed` the sound would stay as far `behind` as it is.
  double Steer(double steady_speed, Seconds behind, Seconds span) {
    const double correction = std::clamp(behind / kCatchUp, -kMostCorrection, kMostCorrection);
    double speed = steady_speed + correction;
    for (double& stage : stages_) speed = stage += (speed - stage) * (span / kSmoothing);
    return speed;
  }

 private:
  static constexpr Seconds kCatchUp{0.8};
  // Of each stage. With fewer stages, a new estimate spreads a 10 kHz tone at -80 dB.
  static constexpr Seconds kSmoothing = kCatchUp / 10;
  static constexpr double kMostCorrection = 0.003;  // Five cents.

  std::array<double, 3> stages_;
};

}  // namespace temblor::node
