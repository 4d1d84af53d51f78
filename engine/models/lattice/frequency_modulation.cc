#include "engine/models/lattice/frequency_modulation.h"

#include <algorithm>

#include "engine/math/portable.h"

namespace temblor::lattice {

void FrequencyModulation::Advance(const Floats& deviations, float ratio, Floats& carrier_hz) {
  auto& [hz, deviation] = modulators_;
  const auto is_zero = [](float hertz) { return hertz == 0; };
  const bool faded = deviations.empty() && std::all_of(deviation.begin(), deviation.end(), is_zero);
  const size_t known = hz.size();
  Resize(faded ? 0 : carrier_hz.size());
  for (size_t i = known; i < hz.size(); ++i) hz[i] = std::min(ratio * carrier_hz[i], kSilentFromHz);

  PhaseDepths(modulators_, depth_from_);
  FollowCarriers(carrier_hz, ratio, deviations, modulators_);
  PhaseDepths(modulators_, depth_to_);
  oscillators_.Advance(hz, phases_);
  for (size_t i = 0; i < hz.size(); ++i) {
    if (hz[i] < 2 * kSlowModulatorHz) carrier_hz[i] += Bend(i);
  }
}

// At the end of the tick. With no modulator, the displacement itself bends the pitch.
float FrequencyModulation::Bend(size_t voice) const {
  const float hz = modulators_.hz[voice];
  if (hz == 0) return modulators_.deviation[voice];
  const double half_turns = phases_.start[voice] * 0x1p-31 + 2.0 * hz / kTickRate;
  const auto wave = static_cast<float>(portable::CosPi(half_turns));
  return std::min(2 - hz / kSlowModulatorHz, 1.0F) * modulators_.deviation[voice] * wave;
}

void FrequencyModulation::Resize(size_t voices) {
  modulators_.hz.resize(voices);
  modulators_.deviation.resize(voices);
  oscillators_.resize(voices);
}

void FrequencyModulation::Transfer(StateArchive& archive) {
  archive.Size(modulators_.hz, kMaxParticles);
  Resize(modulators_.hz.size());
  archive.Fields(modulators_.hz, 0, kSilentFromHz);
  archive.Fields(modulators_.deviation, -kFadeFromHz, kFadeFromHz);
  oscillators_.Transfer(archive);
}

}  // namespace temblor::lattice
