#pragma once

#include <cstdint>
#include <vector>

#include "engine/core/state_archive.h"

namespace temblor {

// Hands out the indices of voices in a Sound. It always gives the lowest free one, so that the
// slots in use are all its state, and those are saved by whoever holds them.
class Slots {
 public:
  int Take();
  // The voice must have reached level 0 in this tick, because the next may reuse the slot.
  void Free(int slot);
  // One past the highest in use.
  size_t extent() const;

  // Carries a holder's slot. Loading takes it, and fails if it is taken already.
  void Transfer(StateArchive& archive, int& slot, int most_slots);

 private:
  std::vector<uint64_t> taken_;  // A bit for each. The last word is never 0.
  size_t full_words_ = 0;        // At least this many at the front have no free slot.
};

}  // namespace temblor
