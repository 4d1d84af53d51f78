#include "server/log/loudness.h"

#include <algorithm>
#include <cmath>

#include "engine/loudness/voice_power.h"

namespace temblor::server {
namespace {

constexpr double kFloorDb = -120;
constexpr double kLevelsPerDb = 2;

}  // namespace

double PowerOf(const TickSound& sound) {
  double power = 0;
  for (const Sound& instrument : sound.instruments) power += PowerOfVoices(instrument);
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
