#pragma once

#include <array>

#include "engine/core/state_archive.h"
#include "engine/core/time.h"

namespace temblor {

// A look-ahead limiter for a signal that may explode or break off, bit for bit alike everywhere.
// Within full scale, it only delays. It starts muted, and fades in.
class OverloadGuard {
 public:
  static constexpr int kDelayTicks = 8;
  using Samples = std::array<float, kFramesPerTick>;

  // Takes one tick's finite frames, and writes those of kDelayTicks ago. The output will have faded
  // out before a tick that is not `usable`.
  void Process(const Samples& input, bool usable, float* output);
  // Whether the last tick that it wrote is silent, and all those that are still to come.
  bool silent() const { return quiet_ticks_ > kDelayTicks; }

  void Transfer(StateArchive& archive);

 private:
  // Two short of the delay. The gain is then down two ticks early, and hides the ringing with which
  // a band-limited jump announces itself.
  static constexpr int kSmoothingTicks = kDelayTicks - 2;

  double AllowedGain(double peak, bool usable);

  std::array<Samples, kDelayTicks> delayed_{};
  int oldest_ = 0;
  std::array<double, kDelayTicks + 1> allowed_{};  // The gains of the latest ticks, oldest first.
  std::array<double, kSmoothingTicks> minima_{};   // The latest minima of those.
  double gain_ = 0;
  double envelope_ = 1;  // The recent peak, or full scale if that is more.
  int usable_ticks_ = 0;
  int quiet_ticks_ = kDelayTicks + 1;
};

}  // namespace temblor
