#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "audio-node/options/node_options.h"
#include "audio-node/time/seconds.h"

namespace temblor::node {

// A simulated node's scene, network and card. By default they are good ones.
struct Conditions {
  enum class Timestamps { kTrue, kZero, kJittery, kWrapping };

  uint64_t seed = 1;

  // The scene is one steady tone. At this pitch its phase tells the time to within ±5 ms.
  double tone_hz = 93.75;
  std::vector<std::string> overrides;
  int speakers = 1;
  double server_ppm = 0;  // How much faster the server's clock is than the node's.

  Seconds least_delay{100e-6};  // Each way.
  Seconds most_delay{200e-6};
  Seconds longest_stall{0};  // Nothing gets through for up to this long, about once a minute.
  double loss = 0;           // The share of probes, and of replies, that never arrive.
  // No packet overtakes another, in either direction, as on one radio channel.
  bool one_queue = false;

  DeviceOptions device;
  int rate = 48000;
  int period = 512;
  int periods = 1;         // From a callback to its sound.
  double card_ppm = 0;     // How much faster the card is than the server's clock.
  Seconds lateness{5e-5};  // Callbacks and the render thread wake up to this late.
  Timestamps timestamps = Timestamps::kTrue;
};

// Poor Wi-Fi, a busy computer and a cheap card.
inline Conditions HardConditions(double card_ppm, uint64_t seed = 1) {
  return {.seed = seed,
          .server_ppm = seed % 2 == 0 ? 50.0 : -50.0,
          .least_delay = Seconds(2e-3),
          .most_delay = Seconds(30e-3),
          .longest_stall = Seconds(1),
          .card_ppm = card_ppm,
          .lateness = Seconds(2e-3)};
}

// The same, where packets also get lost and wait for one another.
inline Conditions CongestedConditions(uint64_t seed) {
  Conditions conditions = HardConditions(200, seed);
  conditions.loss = 0.02;
  conditions.one_queue = true;
  return conditions;
}

}  // namespace temblor::node
