#pragma once

#include <algorithm>
#include <cstring>

#include "engine/synthesis/signal.h"

namespace temblor {

// The recent past of a signal, written and read a tick at a time.
class DelayLine {
 public:
  explicit DelayLine(int max_delay)
      : length_((max_delay / kFramesPerTick + 2) * kFramesPerTick),
        samples_(length_ + kFramesPerTick) {}

  void Write(const Signal& signal) {
    newest_ += kFramesPerTick;
    if (newest_ == length_) newest_ = 0;
    std::memcpy(&samples_[newest_], &signal, sizeof signal);
    // The first tick stands again past the end, so that no read wraps.
    if (newest_ == 0) std::memcpy(&samples_[length_], &signal, sizeof signal);
  }

  // A tick's worth of samples, from `delay` frames before the tick last written.
  const float* Read(int delay) const {
    const int first = newest_ - delay;
    return samples_.data() + (first < 0 ? first + length_ : first);
  }

  // As much of another's as both can hold.
  void CopyPast(const DelayLine& other) {
    Signal tick{};
    for (int delay = std::min(length_, other.length_); delay > 0; Write(tick)) {
      delay -= kFramesPerTick;
      std::copy_n(other.Read(delay), kFramesPerTick, tick.begin());
    }
  }

 private:
  int length_;
  int newest_ = 0;
  PaddedVector<float> samples_;
};

}  // namespace temblor
