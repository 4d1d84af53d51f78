#pragma once

#include <string>
#include <vector>

#include "server/watch/output_taps.h"

namespace temblor::v1 {
class WatchFrame;
}

namespace temblor::server {

// The bells and pulses since the last frame, each with its tick.
class FrameNotes {
 public:
  // The loudest bells of a tick come first. A large lattice strikes thousands at once.
  static constexpr size_t kMostBellsPerTick = 64;
  static constexpr size_t kMostPulsesPerTick = 64;
  static constexpr size_t kMostPerFrame = 10000;

  // Call after every tick.
  void Collect(const Engine& engine, const OutputTaps& taps);
  void MoveTo(const Scene& scene, v1::WatchFrame& frame);

 private:
  struct Note {
    Tick tick;
    int part = 0;
    std::optional<int> pulse;  // Its output.
    StruckNote struck;
  };

  std::vector<Note> notes_;
};

}  // namespace temblor::server
