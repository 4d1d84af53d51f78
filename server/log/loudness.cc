#include "server/log/loudness.h"

#include <algorithm>
#include <cmath>

namespace temblor::server {
namespace {

constexpr double kFloorDb = -120;
constexpr double kLevelsPerDb = 2;

double VoicePower(const Sound& sound) {
  double power = 0;
  for (const float level : sound.tones.placement.level) power += level * level / 2;
  const float* sample = sound.signals.samples.data();
  for (const float level : sound.signals.placement.level) {
    float squares = 0;
    for (int frame = 0; frame < kFramesPerTick; ++frame, ++sample) squares += *sample * *sample;
    power += level * level * squares / kFramesPerTick;
  }
  return power;
}

}  // namespace

double PowerOf(const TickSound& sound) {
  double power = 0;
  for (const Sound& instrument : sound.instruments) {
    power += VoicePower(instrument) * std::pow(10.0, instrument.gain_db / 10);
  }
  return power;
}

uint8_t LevelOfPower(double power) {
  if (!(power > 0)) return 0;
  const double level = (10 * std::log10(power) - kFloorDb) * kLevelsPerDb;
  return static_cast<uint8_t>(std::clamp(std::round(level), 0.0, 255.0));
}

double PowerOfLevel(uint8_t level) {
  return level == 0 ? 0 : std::pow(10.0, (level / kLevelsPerDb + kFloorDb) / 10);
}

}  // namespace temblor::server
