#include "engine/models/standard-map/path.h"

#include <bit>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "engine/math/instruction_sets.h"

namespace temblor::standard_map {
namespace {

using OrbitBits = std::array<uint64_t, 3>;

void ExpectSingleSteps(const Path& path) {
  Orbit orbit = path.start;
  bool turned = false;
  for (size_t step = 0; step < path.steps; ++step) {
    const bool was_below = orbit.sine() < 0;
    orbit.Step(path.k);
    turned |= was_below && orbit.sine() >= 0;
    ASSERT_EQ(std::bit_cast<OrbitBits>(path.points[step]), std::bit_cast<OrbitBits>(orbit));
  }
  EXPECT_EQ(std::bit_cast<OrbitBits>(path.end()), std::bit_cast<OrbitBits>(orbit));
  EXPECT_EQ(path.turned, turned);
}

TEST(StandardMapPaths, HaveTheBitsOfSingleSteps) {
  for (const std::string& set : InstructionSets()) {
    SCOPED_TRACE(set);
    const InstructionSetChoice choice(set);
    Random random(1);
    // Quarters land exactly on the edges and the zeros.
    const auto coordinate = [&] {
      return random.Below(2) == 0 ? random.Below(8) / 4.0 - 1 : random.Between(-1, 1);
    };
    for (int trial = 0; trial < 200; ++trial) {
      std::vector<Path> paths(1 + random.Below(9));
      std::vector<Path*> pointers;
      for (Path& path : paths) {
        path.start = Orbit(coordinate(), coordinate());
        path.k = random.Below(4) == 0 ? 0 : std::pow(10, random.Between(-6, 3.3));
        path.steps = random.Below(RateConverter::kMaxStepsPerTick + 1);
        pointers.push_back(&path);
      }
      TracePaths(pointers);
      for (const Path& path : paths) ExpectSingleSteps(path);
    }
  }
}

}  // namespace
}  // namespace temblor::standard_map
