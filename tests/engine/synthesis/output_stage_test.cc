#include "engine/math/random.h"
#include "tests/engine/synthesis/tuner.h"

namespace temblor {
namespace {

using test::Tuner;

// At 16 times the rate, through a long filter.
double TruePeakDb(const std::vector<float>& samples) {
  constexpr int kReach = 64;
  double peak = 0;
  for (int phase = 0; phase < 16; ++phase) {
    std::vector<double> taps;
    for (int k = -kReach; k < kReach; ++k) {
      const double x = k + phase / 16.0;
      taps.push_back(x == 0 ? 1
                            : std::pow(portable::CosPi(x / (2 * kReach)), 4) * portable::SinPi(x) /
                                  (portable::kPi * x));
    }
    for (size_t first = 0; first + taps.size() < samples.size(); ++first)
      peak = std::max(peak,
                      std::abs(std::inner_product(taps.begin(), taps.end(), &samples[first], 0.0)));
  }
  return test::Decibels(peak);
}

TEST(Crossover, SpeakerAndSubwoofersSumFlat) {
  for (const int subwoofers : {1, 3}) {
    for (const float hz : {40.0F, 70.0F, 90.0F, 100.0F, 120.0F, 200.0F, 1000.0F}) {
      const test::Recording speakers =
          Tuner(absl::StrCat("ring = 1\ncrossover_hz = 100\nsubwoofers = ", subwoofers))
              .Add(hz, 0.5F)
              .Settled();
      std::vector<float> sum(speakers[0].size());
      for (const auto& speaker : speakers)
        std::ranges::transform(sum, speaker, sum.begin(), std::plus());
      EXPECT_NEAR(test::RmsDb(sum), -9.03, 0.05) << hz;
      EXPECT_NEAR(test::RmsDb(speakers[0]) + 9.03, -test::Decibels(1 + std::pow(100 / hz, 4)), 0.05)
          << hz;
    }
  }
}

TEST(Crossover, LeavesTheBassInTheSpeakersWhereNoSubwooferPlaysIt) {
  EXPECT_NEAR(test::RmsDb(Tuner("ring = 1\ncrossover_hz = 100").Add(50, 0.5F).Settled()[0]), -9.03,
              0.05);
  EXPECT_NEAR(test::RmsDb(Tuner("ring = 1\ncrossover_hz = 100\nsubwoofers = 1", {.fold_to = 1})
                              .Add(50, 0.5F)
                              .Settled()[0]),
              -9.03, 0.05);
}

TEST(Ceiling, HoldsThePeaksBetweenSamples) {
  Random random(6);
  for (const float hz : {100.0F, 8000.0F, 12000.0F, 16000.0F, 19000.0F}) {
    Tuner tuner("ring = 1\nceiling_db = -6");
    tuner.Add(hz, 0).Add(hz * 0.77F, 0);
    std::vector<float> heard;
    for (int burst = 0; burst < 20; ++burst) {
      for (float& level : tuner.sound().tones.placement.level)
        level = static_cast<float>(random.Below(2) * random.Between(0, 0.3 * burst));
      const test::Recording now = tuner.Play(1 + random.Below(12));
      heard.insert(heard.end(), now[0].begin(), now[0].end());
    }
    EXPECT_LE(TruePeakDb(heard), -6) << hz;
    EXPECT_GT(TruePeakDb(heard), -6.5) << hz;
  }
}

TEST(Ceiling, LeavesAQuieterSoundUntouchedAndReportsALouderOne) {
  Tuner tuner("ring = 1\nceiling_db = -6");
  EXPECT_TRUE(tuner.Add(5000, 0.48F).Play(200) == Tuner("ring = 1").Add(5000, 0.48F).Play(200));
  EXPECT_EQ(tuner.renderer().output().TakeLimiting().most_db, 0);
  tuner.sound().tones.placement.level[0] = 1;
  tuner.Play(100);
  const Limiting limiting = tuner.renderer().output().TakeLimiting();
  EXPECT_NEAR(limiting.most_db, 6.1, 0.1);
  EXPECT_GE(limiting.most_at, Tick(Ticks(200)));
  EXPECT_NEAR(limiting.duration.count(), 100, 3);
}

TEST(Trims, AlignmentBringsANearSpeakerToTheDistanceOfTheFarthest) {
  const test::Recording pair =
      Tuner(
          "align = true\nlayout = [{angle = -30, distance = 6.86}, {angle = 30, distance = 3.43}]")
          .Add(317, 0.5F)
          .Settled();
  EXPECT_NEAR(test::RmsDb(pair[0]), -12.04, 0.02);
  for (size_t i = 480; i < pair[0].size(); ++i)
    ASSERT_NEAR(pair[1][i], 0.5 * pair[0][i - 480], 1e-5);
}

TEST(Trims, AreLeftOutOfAMixDownButNotOfItsMeters) {
  const std::string room =
      "volume_db = -6\nlayout = [{angle = -30, distance = 2}, {angle = 30, distance = 1}]\n";
  Tuner trimmed(room + "align = true\nspeaker_delay_ms = [0, 2.9]\nspeaker_gain_db = [0, -20]",
                {.fold_to = 2});
  const test::Recording heard = trimmed.Add(170, 0.5F).Settled();
  EXPECT_TRUE(heard == Tuner(room, {.fold_to = 2}).Add(170, 0.5F).Settled());
  EXPECT_LT(test::RmsDb(heard[0]),
            test::RmsDb(Tuner("", {.fold_to = 2}).Add(170, 0.5F).Settled()[0]));
  const std::vector<float> meters = trimmed.renderer().TakePeaks();
  EXPECT_NEAR(meters[1] / meters[0], 0.05, 1e-4);
}

TEST(Fold, HasASpeakerOverheadInBothChannels) {
  const std::string room = "layout = [{angle = 90}, {angle = -90}, {angle = 90, elevation = 90}]";
  const std::vector<double> gains =
      Tuner(room, {.fold_to = 2}).Add(1000, 0.5F, 0.25F).At(90).Gains();
  EXPECT_NEAR(gains[0], gains[1], 1e-5);
  EXPECT_NEAR(test::Decibels(gains[0]), -3, 2);
}

}  // namespace
}  // namespace temblor
