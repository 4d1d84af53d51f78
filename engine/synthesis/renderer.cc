#include "engine/synthesis/renderer.h"

#include <algorithm>

#include "engine/synthesis/reverb_time.h"

namespace temblor {

Ticks SettlingTime(const TickSound& sound) {
  double reverb_seconds = 0;
  for (const Sound& instrument : sound.instruments) {
    if (instrument.reverb_mix > 0)
      reverb_seconds = std::max(reverb_seconds, ReverbSeconds(instrument.reverb_tail));
  }
  // Two decay times take a full-scale tail to -120 dB, and a little more allows for its peaks.
  return Ticks(900) + Ticks(static_cast<int64_t>(2.2 * reverb_seconds * kTickRate));
}

}  // namespace temblor
