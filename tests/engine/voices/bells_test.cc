#include "engine/voices/bells.h"

#include "tests/engine/voices/recording.h"

namespace temblor::voices_test {
namespace {

struct Belfry {
  void Strike(Bells::Partial partial, int polyphony = 8, int owner = 0, double attack_s = 0.004) {
    bells.Start({owner, polyphony, attack_s, {}, {&partial, 1}});
  }
  void Run(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
      bells.Advance(0, tones);
      recording.Add(tones);
    }
  }

  Bells bells{2, 1};
  Tones tones;
  Recording recording;
};

TEST(ClickMeasure, FailsAHardEdgeAndPassesATone) {
  const Clip tone = CosineClip(2000, 0.1);
  EXPECT_LT(ClickDb(tone.samples), -100);
  for (const double step : {1.0, 0.02}) {
    std::vector<float> cut(tone.samples.begin(), tone.samples.end());
    for (size_t i = 2400; i < cut.size(); ++i) cut[i] *= 1 - step;
    EXPECT_GT(ClickDb(cut), kNoClickDb + 5);
  }
}

TEST(Bells, PeaksAtItsLevelAndFalls60DbInItsDecayTime) {
  Belfry belfry;
  belfry.Strike({1000, 0.5, 0.3});
  belfry.Run(1);
  EXPECT_EQ(belfry.tones.carriers.start[0], 0);
  belfry.Run(3);
  EXPECT_EQ(belfry.tones.placement.level[0], 0.5F);
  belfry.Run(300);
  EXPECT_NEAR(belfry.tones.placement.level[0], 0.0005, 1e-8);
  EXPECT_NEAR(test::Spectrum(belfry.recording.all()).PeakHz(), 1000, 0.1);
  belfry.Run(300);
  EXPECT_EQ(belfry.tones.placement.size(), 0);
  EXPECT_EQ(SavedSize(belfry.bells), 4);
}

TEST(Bells, FadesTowardNyquist) {
  Belfry belfry;
  belfry.Strike({21000, 7, 1}, 8, 0);
  belfry.Strike({-30000, 1, 1}, 8, 1);
  belfry.Run(4);
  ASSERT_EQ(belfry.tones.placement.size(), 1);
  EXPECT_EQ(belfry.tones.placement.level[0], 0.5F);
}

TEST(Bells, StrikesAndStealsWithoutClicks) {
  for (const double attack_s : {0.0, 0.004}) {
    Belfry belfry;
    Random random(3);
    belfry.Run(3);
    for (int strike = 0; strike < 40; ++strike) {
      belfry.Strike({random.Between(50, 1000), 1, random.Between(0.05, 3)}, 1, 0, attack_s);
      belfry.Run(5 + random.Below(30));
    }
    // The renderer's ramps are straight, which leaves corners in the shortest attack.
    EXPECT_LT(ClickDb(belfry.recording.all()), attack_s == 0 ? -44 : kNoClickDb);
  }
}

TEST(Bells, StealsTheOldestOfTheSameOwner) {
  Belfry belfry;
  belfry.Strike({300, 0.1, 100}, 1, 1);
  for (const double hz : {500, 700, 900, 1100}) {
    belfry.Strike({hz, 0.1, 100}, 3);
    belfry.Run(1);
  }
  EXPECT_EQ(Sounding(belfry.tones.placement), 5);
  belfry.Run(220);
  EXPECT_EQ(Sounding(belfry.tones.placement), 4);
  const test::Spectrum spectrum(belfry.recording.Between(20, 220));
  EXPECT_LT(spectrum.PeakDb(490, 510), -100);
  for (const double hz : {300, 700, 900, 1100}) EXPECT_GT(spectrum.PeakDb(hz - 10, hz + 10), -21);
}

TEST(Bells, KeepsToItsCapsAndLeavesEarlierTonesAlone) {
  Bells bells(250000, 4);
  const std::vector<Bells::Partial> partials(4, {440, 0.1, 100});
  Tones tones;
  tones.placement.resize(1);
  tones.placement.position[0] = 0.25F;
  for (int tick = 0; tick < 40; ++tick) {
    for (int i = 0; tick < 30 && i < 5000; ++i) {
      bells.Start({tick * 5000 + i, 8, 0.004, {0, 0, 30}, partials});
    }
    bells.Advance(1, tones);
    ASSERT_LE(tones.placement.size(), 1 + Bells::kMaxTones);
  }
  EXPECT_EQ(Sounding(tones.placement), Bells::kToneBudget);
  EXPECT_EQ(tones.placement.position[0], 0.25F);
  EXPECT_NEAR(SavedSize(bells), Bells::Estimate(Bells::kToneBudget / 4.0, 4).state_bytes, 100);
}

void PlayBellsAtRandom(Bells& bells, uint64_t seed, Sound& sound) {
  Random random(seed);
  for (int owner = 0; owner < 4; ++owner) {
    if (random.Below(12) != 0) continue;
    std::vector<Bells::Partial> partials(random.Below(6));
    for (auto& partial : partials) {
      partial = {Wild(random, -100, 25000), Wild(random, -1, 1), Wild(random, 0, 0.1)};
    }
    bells.Start({owner,
                 1 + owner,
                 Wild(random, 0, 0.01),
                 {static_cast<float>(random.Unit()), static_cast<float>(random.Between(-1, 1)),
                  static_cast<float>(owner % 2 * 30)},
                 partials});
  }
  sound.tones.placement.SetIn3d(true);
  bells.Advance(2, sound.tones);
}

TEST(Bells, RestoresExactly) { ExpectExactRestores(Bells(4, 4), PlayBellsAtRandom); }
TEST(Bells, SurvivesADamagedState) { ExpectHarmlessDamage(Bells(4, 4), PlayBellsAtRandom); }

}  // namespace
}  // namespace temblor::voices_test
