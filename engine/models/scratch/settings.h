// The scratching sound's parameters.
#pragma once

#include <vector>

#include "engine/model/parameters.h"

namespace temblor::scratch {

inline constexpr double kMinRateHz = 1;

std::vector<Parameter> ParameterTable();

enum class SweepMode { kOff, kOnce, kRepeat, kBounce };

struct Controls {
  const Parameters& all;
  const Value& lambda = all["lambda"];
  const Value& dx = all["dx"];
  const Value& x0 = all["x0"];
  const Value& stick_slip = all["stick_slip"];
  const Value& rate_hz = all["rate_hz"];
  const Value& pitch_jitter = all["pitch_jitter"];
  const Value& sweep = all["sweep"];
  const Value& sweep_from = all["sweep_from"];
  const Value& sweep_to = all["sweep_to"];
  const Value& sweep_s = all["sweep_s"];
  const Value& position = all["position"];
};

// The controls as they were at one moment.
struct Settings {
  explicit Settings(const Controls& controls);

  double lambda;
  bool lambda_pinned;
  bool lambda_is_default;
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
