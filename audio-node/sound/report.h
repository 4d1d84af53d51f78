#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "audio-node/time/seconds.h"
#include "engine/core/time.h"

namespace temblor::node {

// NodeReport in playback.proto says what these mean.
struct Report {
  enum class State { kJoining, kLive, kCoasting, kNoDevice };

  State state = State::kJoining;
  std::string device;
  std::vector<int> outputs;  // From 0.
  bool mixed_down = false;
  Tick received;
  Seconds sync_error{};
  double drift_ppm = 0;
  Seconds lead{};
  int64_t underruns = 0;
  double render_load = 0;
  std::vector<float> levels;
  int64_t state_mismatches = 0;
  int voices_shed = 0;
  Seconds round_trip{};
  std::vector<std::string> problems;
};

}  // namespace temblor::node
