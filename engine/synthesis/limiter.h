#pragma once

#include <optional>
#include <vector>

#include "engine/synthesis/frame_block.h"

namespace temblor {

// The limiter holds the sound back by this much to see peaks coming. Every speaker has the same
// delay.
inline constexpr Ticks kLookAhead{3};
inline constexpr float kCeiling = 0.98F;  // For samples, whatever a room's ceiling is.

// Keeps each channel under its ceiling, and leaves a quieter one untouched, bit for bit.
class Limiter {
 public:
  // Each channel's ceiling on true peaks, if it has one. `linked` channels all get one gain, so
  // that the image that they make together stays where it is.
  Limiter(const std::vector<std::optional<double>>& ceilings_db, bool linked);

  // Takes the tick in `block`, and leaves there the one from kLookAhead earlier.
  void Process(FrameBlock& block);

  // Takes the gain of another's channel, and the sound that waits in it.
  void CarryOn(int channel, const Limiter& before, int old_channel);

  // The lowest of the gains with which that ended.
  float least_gain() const;

 private:
  struct Waiting {
    FrameBlock block;
    PaddedVector<float> peaks;    // Of its samples.
    PaddedVector<float> allowed;  // The most gain that each channel can take.
  };

  void AllowForTruePeaks(Waiting& before, Waiting& newest) const;
  void Limit(FrameBlock& block);

  std::vector<float> true_ceilings_;  // 0 for none.
  bool linked_;
  std::vector<Waiting> waiting_;  // The oldest first, and then a spare.
  PaddedVector<float> gain_;
  PaddedVector<float> last_gain_;
  bool idle_ = false;  // Every gain is 1, and nothing that waits needs less.
};

}  // namespace temblor
