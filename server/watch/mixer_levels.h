#pragma once

#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::v1 {
class WatchFrame;
}  // namespace temblor::v1

namespace temblor::server {

// Each instrument's level and each route's, from one frame to the next.
class MixerLevels {
 public:
  // After each tick. All of a frame's are of one scene.
  void Collect(const Engine& engine);
  void MoveTo(const Engine& engine, v1::WatchFrame& frame);

 private:
  int ticks_ = 0;
  std::vector<double> energies_;  // By instrument.
  std::vector<double> highest_;   // By route.
};

}  // namespace temblor::server
