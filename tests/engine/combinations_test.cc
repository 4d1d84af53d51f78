#include "engine/model/combinations.h"

#include <set>

#include <nlohmann/json.hpp>

#include "engine/math/random.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor {
namespace {

std::vector<Cycle> CyclesOfSizes(const std::vector<int>& sizes) {
  std::vector<Cycle> cycles(sizes.size());
  for (size_t i = 0; i < sizes.size(); ++i) cycles[i].values.resize(sizes[i]);
  return cycles;
}

TEST(Combinations, MatchTheReference) {
  const nlohmann::json& reference = test::Reference()["combinations"];
  const auto expected = reference["expect"].get<std::vector<std::vector<int>>>();
  const std::vector<Cycle> cycles = CyclesOfSizes(reference["sizes"]);
  ASSERT_EQ(CombinationCount(cycles), 120);
  ASSERT_EQ(expected.size(), 120);
  for (int number = 0; number < 120; ++number)
    EXPECT_EQ(CombinationIndices(cycles, number), expected[number]);
}

TEST(Combinations, EachComesOnceInARound) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<int> sizes(1 + random.Below(4));
    for (int& size : sizes) size = 1 + random.Below(8);
    const std::vector<Cycle> cycles = CyclesOfSizes(sizes);
    std::set<std::vector<int>> seen;
    for (int number = 0; number < CombinationCount(cycles); ++number)
      seen.insert(CombinationIndices(cycles, number));
    EXPECT_EQ(seen.size(), CombinationCount(cycles)) << testing::PrintToString(sizes);
  }
}

}  // namespace
}  // namespace temblor
