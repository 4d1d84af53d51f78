#pragma once

#include <cstdint>
#include <span>

#include "engine/core/state_archive.h"
#include "engine/model/assets.h"
#include "engine/voices/region.h"

namespace temblor {

// A region of a clip as an endless signal, with no jump at its seam. A seam that is smooth already
// is left as it is. Any other is crossfaded with what lies after the region, or else before it;
// only if the clip has too little of either does the period shorten.
class LoopSource {
 public:
  LoopSource() = default;
  LoopSource(const Clip& clip, Region region);

  // What is repeated, which may start a little before the region that was asked for.
  Region period() const { return period_; }
  // The same place in the signal, within period(). Positions count the clip's samples.
  double Wrap(double position) const;
  // A source for ReadTick. An empty region is silent.
  const float* Read(const Clip& clip, int64_t first, std::span<float> window) const;

  void Transfer(StateArchive& archive, const Clip& clip);

 private:
  Region period_;
  int32_t overlap_ = 0;  // Over this many samples, the start fades in over what follows the end.
};

}  // namespace temblor
