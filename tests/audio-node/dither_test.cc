#include "audio-node/device/dither.h"

#include <numeric>

#include <gmock/gmock.h>

namespace temblor::node {
namespace {

std::vector<int16_t> Dithered(float steady) {
  const std::vector<float> sound(100'000, steady);
  std::vector<int16_t> rounded(sound.size());
  Dither().Convert(sound, rounded);
  return rounded;
}

TEST(Dither, KeepsWhatIsFinerThanOneStep) {
  const std::vector<int16_t> rounded = Dithered(0.3F / 32767);
  EXPECT_NEAR(std::accumulate(rounded.begin(), rounded.end(), 0.0) / rounded.size(), 0.3, 0.01);
  EXPECT_THAT(rounded, testing::Each(testing::AllOf(testing::Ge(-1), testing::Le(1))));
}

TEST(Dither, LeavesSilenceSilentAndNeverWrapsRound) {
  EXPECT_THAT(Dithered(0), testing::Each(0));
  EXPECT_THAT(Dithered(1.5F), testing::Each(32767));
  EXPECT_THAT(Dithered(-1), testing::Each(testing::Le(-32766)));
}

}  // namespace
}  // namespace temblor::node
