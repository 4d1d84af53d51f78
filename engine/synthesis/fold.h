#pragma once

#include <span>
#include <vector>

#include "engine/synthesis/feeds.h"
#include "engine/synthesis/frame_block.h"

namespace temblor {

// The indices of those that a mix-down takes. Subwoofers only repeat the others' bass and are left
// out, unless their room has nothing else here.
std::vector<int> FeedsToMixDown(std::span<const Feed> feeds);

// A voice is in phase in every speaker that it reaches, so in a mix-down they add up to more than
// their powers: by about this factor.
double CrowdingOf(const Scene& scene, std::span<const Feed> feeds, int room, int channels);

// Mixes speakers down to fewer channels, by their directions. Two channels are left and right; more
// stand in an even ring that starts at the front. Ambisonic channels are summed over their rooms.
class Fold {
 public:
  Fold(const Scene& scene, std::span<const Feed> feeds, int channels);

  void Process(const FrameBlock& feeds, FrameBlock& channels) const;

 private:
  struct Send {
    int feed;
    int channel;
    float gain;
  };

  std::vector<Send> sends_;
};

}  // namespace temblor
