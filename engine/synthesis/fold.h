#pragma once

#include <span>
#include <vector>

#include "engine/scene/scene.h"
#include "engine/synthesis/frame_block.h"

namespace temblor {

// Mixes speakers down to fewer channels, by their angles. Two channels are left and right; more
// stand in an even ring that starts at the front. Subwoofers only repeat the others' bass and are
// left out, unless there is nothing else.
class Fold {
 public:
  Fold(const Scene& scene, std::span<const int> speakers, int channels);

  void Process(const FrameBlock& speakers, FrameBlock& channels) const;

 private:
  struct Send {
    int speaker;
    int channel;
    float gain;
  };

  std::vector<Send> sends_;
};

}  // namespace temblor
