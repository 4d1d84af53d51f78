#pragma once

#include <string>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::server {

// The outputs of a scene's instruments and rooms that a watcher asked for.
class OutputTaps {
 public:
  struct Reading {
    string_view part;
    string_view name;
    std::vector<float> values;
  };
  struct Pulse {
    int part = 0;
    int output = 0;
    int item = 0;  // From 0.
  };

  // Adds "sand.loudness", "sand.*" or "*".
  absl::Status Add(const Scene& scene, string_view address);

  // Call after every tick, since a pulse lasts only one.
  void CountPulses(const Engine& engine);
  // Those of the tick just computed, and at most so many of one output.
  std::vector<Pulse> Pulses(const Engine& engine, size_t most) const;
  // Each output now, or how often it pulsed since the last call.
  std::vector<Reading> Take(const Engine& engine);

 private:
  struct Tap {
    int part = 0;
    int output = 0;
    bool pulse = false;
    std::vector<float> sums;
  };

  void AddTap(const Scene& scene, int part, int output);
  void AddAll(const Scene& scene, int part);
  static void Accumulate(const Engine& engine, Tap& tap);

  std::vector<Tap> taps_;
};

}  // namespace temblor::server
