#include "engine/synthesis/renderer.h"

#include <algorithm>

#include "engine/synthesis/reverb_time.h"

namespace temblor {

void Renderer::BlendBuses(const Blend& blend) {
  static const SignalVector no_bus;
  for (size_t i = 0; i < buses_.size(); ++i) {
    const PathMatch::Bus& match = blend.match.buses[i];
    const SignalVector& old_bus =
        match.instrument ? blend.before.buses_[*match.instrument] : no_bus;
    const bool was_sent = std::ssize(old_bus) > match.old_send;
    if (was_sent) buses_[i].resize(match.signals.size() + 1);
    for (size_t k = 0; k < buses_[i].size(); ++k) {
      std::optional<int> old = was_sent ? std::optional(match.old_send) : std::nullopt;
      if (k < match.signals.size()) old = match.signals[k];
      const Signal from = old ? old_bus[*old] : Signal{};
      Signal& signal = buses_[i][k];
      for (int t = 0; t < kFramesPerTick; ++t)
        signal[t] = from[t] + (signal[t] - from[t]) * blend.share[t];
    }
  }
}

Ticks LongestSettlingTime() {
  return SettlingTime({.instruments = {Sound{.reverb_mix = 1, .reverb_tail = 1}}});
}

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
