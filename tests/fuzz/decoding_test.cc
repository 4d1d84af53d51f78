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

TEST(DecodingTest, DamagedTablesAreRefusedOrRead) {
  const std::string sound =
      "Survey\nDate;Time;sensor;value (m)\n13.06.31;23:59;a;1.200,5\n14.06.31;00:10;\"b\";-999\n"
      "14.06.31;00:20;a;on\nTotal;;;3\n";
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    std::string damaged = sound;
    const std::string piece = damaged.substr(random.Next() % damaged.size(), random.Below(20));
    damaged.replace(random.Next() % damaged.size(), random.Below(20), piece);
    ASSERT_EQ(TryTableBytes(damaged), absl::OkStatus()) << damaged;
  }
}

TEST(DecodingTest, ADateWithTooManyPartsIsNone) {
  EXPECT_EQ(TryTableBytes("time,v\n2031 6 13 December 4 5 6,7\n"), absl::OkStatus());
}

TEST(DecodingTest, DamagedEquationsAreRefusedOrPlay) {
  const std::string sound =
      "x'' = a*(x[i-1] - x) + linked(sin(x[j])) - f(x')\nnext u = mean(u) + door/noise()\n"
      "f(v) = b*v²\nwhen hit: dx/dt > 1 or door.event then x = -x, u = log(u)";
  ASSERT_EQ(TryEquationsBytes("\1" + sound), absl::OkStatus());
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    std::string damaged = sound;
    const std::string piece = damaged.substr(random.Next() % damaged.size(), random.Below(6));
    damaged.replace(random.Next() % damaged.size(), random.Below(4), piece);
    damaged.insert(0, 1, static_cast<char>(random.Next()));
    damaged.append(1, '\0').append(trial % 2 == 0 ? "1/u" : "hit");
    ASSERT_EQ(TryEquationsBytes(damaged), absl::OkStatus()) << damaged;
  }
}

}  // namespace
}  // namespace temblor::test
