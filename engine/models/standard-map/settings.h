// The standard map's parameters.
#pragma once

#include <optional>
#include <vector>

#include "engine/model/model.h"
#include "engine/models/standard-map/orbit.h"

namespace temblor::standard_map {

inline constexpr int kMaxVoices = 16;
inline constexpr double kMinRateHz = 0.1;

std::vector<Parameter> ParameterTable();
std::optional<Conflict> CheckParameters(const Parameters& parameters);

// What the parameters ask of one voice.
struct VoiceSettings {
  // `voice` counts from 0.
  VoiceSettings(const Parameters& parameters, int voice);

  // Whether p0 is other than its default, and so takes the place of the frequency.
  bool has_p0() const;
  Orbit Start(double rate_hz) const { return {x0, has_p0() ? p0 : 2 * frequency_hz / rate_hz}; }

  double k;
  double frequency_hz;
  double p0;
  double x0;
  double level;
  double position;
};

}  // namespace temblor::standard_map
