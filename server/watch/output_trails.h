#pragma once

#include <deque>
#include <string>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::server {

// The way that some outputs take between a watcher's frames.
class OutputTrails {
 public:
  struct Trail {
    std::string address;
    int part = 0;
    int output = 0;
    int index = 0;
    std::deque<float> values;
  };

  // Adds "storm.x" or "storm.x[3]".
  absl::Status Add(const Scene& scene, const std::string& address);

  // Call after every tick.
  void Extend(const Engine& engine);
  // Each with its values since the last call.
  std::vector<Trail> Take();

 private:
  std::vector<Trail> trails_;
};

}  // namespace temblor::server
