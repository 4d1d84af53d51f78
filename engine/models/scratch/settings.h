// The scratching sound's parameters.
#pragma once

#include <vector>

#include "engine/model/parameters.h"

namespace temblor::scratch {

inline constexpr double kMinRateHz = 1;

std::vector<Parameter> ParameterTable();

enum class SweepMode { kOff, kOnce, kRepeat, kBounce };

struct Settings {
  explicit Settings(const Parameters& parameters);

  double lambda;
  bool lambda_given;
  double fall;  // In a step: dx, or StickSlip::kFreeFall.
  double x0;
  double rate_hz;
  double pitch_jitter;
  SweepMode sweep;
  double sweep_from;
  double sweep_to;
  double sweep_s;
  double position;
};

}  // namespace temblor::scratch
