#include "tests/fuzz/decoding.h"

#include "engine/math/random.h"
#include "engine/scene/built_in.h"
#include "tests/support/checks.h"

namespace temblor::test {
namespace {

TEST(DecodingTest, DamagedStatesAndWildInputsAreRefusedOrPlay) {
  for (int seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    std::string bytes(8 + random.Below(60), '\0');
    for (char& byte : bytes) byte = static_cast<char>(random.Next());
    bytes[1] = static_cast<char>(seed % 3);  // Few damages, so that many get through.
    ASSERT_EQ(TryStateBytes(bytes), absl::OkStatus()) << "seed " << seed;
  }
}

TEST(DecodingTest, DamagedScenesAreRefusedOrPlay) {
  Random random(1);
  for (const auto& [name, text] : BuiltInScenes()) {
    for (int trial = 0; trial < 40; ++trial) {
      std::string damaged = text;
      const auto anywhere = [&] { return random.Next() % damaged.size(); };
      const std::string piece = damaged.substr(anywhere(), random.Below(12));
      const size_t at = anywhere();
      damaged.replace(at, random.Below(12), piece);
      ASSERT_EQ(TrySceneBytes(damaged), absl::OkStatus()) << damaged;
    }
  }
}

}  // namespace
}  // namespace temblor::test
