#include "engine/models/fracwave/head.h"

#include <gtest/gtest.h>

#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"

namespace temblor::fracwave {
namespace {

TEST(HeadTrack, AgreesWithWholeProducts) {
  for (const std::string& set : InstructionSets()) {
    SCOPED_TRACE(set);
    const InstructionSetChoice choice(set);
    Random random(1);
    for (int trial = 0; trial < 500; ++trial) {
      const uint32_t size = trial == 0 ? 1 << 16 : 16 + random.Below(4081);
      const auto stride = static_cast<uint32_t>(random.Next() >> (33 + random.Below(31)));
      auto head = static_cast<uint32_t>(random.Next());
      const HeadTrack track(head, stride, size);
      for (int frame = 0; frame < kFramesPerTick; ++frame, head += stride) {
        const uint64_t position = uint64_t{head} * size;
        ASSERT_EQ(track.before[frame], position >> 32);
        ASSERT_EQ(track.after[frame], ((position >> 32) + 1) % size);
        ASSERT_EQ(track.nearest[frame], ((position + (uint64_t{1} << 31)) >> 32) % size);
        ASSERT_EQ(track.fraction[frame],
                  static_cast<float>(static_cast<uint32_t>(position)) * 0x1p-32F);
      }
    }
  }
}

}  // namespace
}  // namespace temblor::fracwave
