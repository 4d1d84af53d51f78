#include "engine/signal/outlet.h"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "engine/math/random.h"

namespace temblor {
namespace {

class OutletTest : public testing::Test {
 protected:
  // A square wave of ±0.25 about `offset`.
  void Play(int ticks, double level, double position, float offset = 0) {
    signals_.resize(1);
    for (int tick = 0; tick < ticks; ++tick) {
      for (int i = 0; i < kFramesPerTick; ++i) signals_.samples[i] = offset + 0.25F - i % 2 * 0.5F;
      Outlet::RemoveOffsets({&outlet_, 1}, signals_);
      outlet_.Place(level, position, signals_, 0);
    }
  }

  Outlet outlet_;
  Signals signals_;
};

TEST_F(OutletTest, RemovesAnOffsetAndMeasuresTheRest) {
  Play(500, 1, 0, 0.6F);
  EXPECT_NEAR(signals_.samples[0] + signals_.samples[1], 0, 1e-6);
  EXPECT_NEAR(outlet_.loudness(), 0.25, 0.001);
}

TEST_F(OutletTest, FadesInWhereItBelongsAndOutToNothing) {
  Play(1, 1, 0.3);
  EXPECT_FLOAT_EQ(signals_.placement.level[0], 0.1F);
  EXPECT_FLOAT_EQ(signals_.placement.position[0], 0.3F);
  Play(200, 0, 0.3);
  EXPECT_TRUE(outlet_.silent());
}

TEST_F(OutletTest, TravelsTheShorterWayRound) {
  Play(10, 1, 0.1);
  Play(1, 1, 0.9);
  EXPECT_FLOAT_EQ(signals_.placement.position[0], 0.095F);
  Play(200, 1, 0.9);
  EXPECT_FLOAT_EQ(signals_.placement.position[0], 0.9F);
}

TEST(Outlet, GivesAVoiceAmongOthersTheBitsThatItHasAlone) {
  Random random(1);
  for (size_t voices = 2; voices <= 8; ++voices) {
    std::vector<Outlet> together(voices);
    std::vector<Outlet> alone(voices);
    Signals all;
    all.resize(voices);
    Signals one;
    one.resize(1);
    for (int tick = 0; tick < 3; ++tick) {
      for (float& sample : all.samples) sample = static_cast<float>(random.Unit());
      Signals given = all;
      Outlet::RemoveOffsets(together, all);
      for (size_t voice = 0; voice < voices; ++voice) {
        std::copy_n(given.voice(voice), kFramesPerTick, one.voice(0));
        Outlet::RemoveOffsets({&alone[voice], 1}, one);
        ASSERT_TRUE(std::equal(one.samples.begin(), one.samples.end(), all.voice(voice)));
        ASSERT_EQ(together[voice].loudness(), alone[voice].loudness());
      }
    }
  }
}

}  // namespace
}  // namespace temblor
