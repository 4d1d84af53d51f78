#pragma once

#include <optional>

#include "audio-node/time/seconds.h"

namespace temblor::node {

// Measures how hard rendering is, and limits the voices when this computer cannot keep up.
class LoadLimiter {
 public:
  // It took `work` to make `sound`, with so many voices sounding and so many shed.
  void Add(Seconds work, Seconds sound, int sounding, int shed);

  // The share of real time, lately.
  double load() const { return load_; }
  std::optional<int> most_voices() const { return most_voices_; }

 private:
  Seconds work_{};
  Seconds sound_{};
  double load_ = 0;
  std::optional<int> most_voices_;
};

}  // namespace temblor::node
