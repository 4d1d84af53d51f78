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
Constraint FrequencyConstraint();

struct Controls {
  const Parameters& all;
  const Value& voices = all["voices"];
  const Value& k = all["k"];
  const Value& frequency_hz = all["frequency_hz"];
  const Value& p0 = all["p0"];
  const Value& x0 = all["x0"];
  const Value& rate_hz = all["rate_hz"];
  const Value& waveform = all["waveform"];
  const Value& wavetable_mix = all["wavetable_mix"];
  const Value& level = all["level"];
  const Value& position = all["position"];
  const Value& wander = all["wander"];
  const Value& hold_pitch = all["hold_pitch"];
  const Value& wavetable_position = all["wavetable_position"];
};

// What the parameters ask of one voice.
struct VoiceSettings {
  // `voice` counts from 0.
  VoiceSettings(const Controls& controls, int voice);

  // Whether p0 is other than its default, and so takes the place of the frequency.
  bool has_p0() const;
  double Speed(double rate_hz) const { return Wrap(has_p0() ? p0 : 2 * frequency_hz / rate_hz); }
  Orbit StartWith(double speed) const;
  Orbit Start(double rate_hz) const { return StartWith(Speed(rate_hz)); }

  double k;
  double frequency_hz;
  double p0;
  double x0;
  double level;
  double position;
  bool hold_pitch;
  bool wanders;
};

}  // namespace temblor::standard_map
