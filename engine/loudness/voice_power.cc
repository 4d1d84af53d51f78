#include "engine/loudness/voice_power.h"

#include <numeric>

#include "engine/math/portable.h"

namespace temblor {

double PowerOfVoices(const Sound& sound) {
  const auto squares = [](const float* values, size_t count) {
    return std::transform_reduce(values, values + count, values, 0.0);
  };
  const PaddedVector<float>& sines = sound.tones.placement.level;
  double power = squares(sines.data(), sines.size()) / 2;
  for (size_t voice = 0; voice < sound.signals.placement.size(); ++voice) {
    const double level = sound.signals.placement.level[voice];
    const float* samples = sound.signals.samples.data() + voice * kFramesPerTick;
    power += level * level * squares(samples, kFramesPerTick) / kFramesPerTick;
  }
  return power * portable::FromDecibels(2.0 * sound.gain_db);
}

}  // namespace temblor
