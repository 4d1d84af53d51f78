#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "engine/synthesis/placed_voices.h"
#include "tests/engine/synthesis/tuner.h"

namespace temblor {
namespace {

using test::Tuner;

constexpr char kOctahedron[] =
    "layout = [{angle = 0}, {angle = 90}, {angle = 180}, {angle = -90}, {elevation = 90}, "
    "{elevation = -90}]\n";
constexpr char kSquare[] =
    "panning = 'dbap'\nlayout = [{x = 1, y = 1}, {x = 1, y = -1}, {x = -1, y = 1}, {x = -1, y = "
    "-1}]\n";

auto AreGains(const std::vector<double>& expected) {
  return testing::Pointwise(testing::DoubleNear(1e-5), expected);
}

TEST(Panner, VbapOnTheAxesGivesTheDirectionsOwnComponents) {
  const Point direction = Point::At(120, 25);
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    EXPECT_THAT(Tuner(kOctahedron).Add(1000, 0.5F, 1 / 3.0F).At(25).Gains(),
                AreGains({0, direction.x, -direction.y, 0, direction.z, 0}))
        << name;
  }
}

TEST(Panner, AVoiceFallsWithItsDistanceWhereThereIsAListener) {
  EXPECT_THAT(Tuner(kOctahedron).Add(1000, 0.5F).At(0, 4).Gains(), AreGains({0.25, 0, 0, 0, 0, 0}));
  EXPECT_THAT(Tuner("ring = 1").Add(1000, 0.5F).At(0, 4).Gains(), AreGains({0.25}));
  EXPECT_THAT(Tuner("ring = 1").Add(1000, 0.5F).At(0, 0.5F).Gains(), AreGains({1}));
}

TEST(Panner, DbapFollowsItsFormula) {
  EXPECT_THAT(Tuner(kSquare).Add(1000, 0.5F, 0.25F).At(0, 1).Gains(),
              AreGains({0.645497, 0.645497, 0.288675, 0.288675}));
  const Point source = Point::At(-50, 20, 3);
  std::vector<double> expected;
  double power = 0;
  for (const Point speaker : {Point{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
    expected.push_back(std::pow(std::hypot((source - speaker).distance(), 0.7), -4.5 / 6.02));
    power += expected.back() * expected.back();
  }
  for (double& gain : expected) gain /= std::sqrt(power);
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    Tuner tuner(absl::StrCat(kSquare, "blur = 0.7\nrolloff_db = 4.5"));
    EXPECT_THAT(tuner.Add(1000, 0.5F, -50 / 360.0F).At(20, 3).Gains(), AreGains(expected)) << name;
  }
}

TEST(Panner, UnderDbapAVoiceWithNoDistanceReachesTheEndOfACorridor) {
  const std::string corridor =
      "panning = 'dbap'\nrolloff_db = 18\nlayout = [{x = 0, y = -9}, {x = 0, y = 1}, {x = 0, y = "
      "9}]";
  EXPECT_THAT(Tuner(corridor).Add(1000, 0.5F, 0.5F).Gains(), AreGains({1, 0, 0}));
  EXPECT_THAT(Tuner(corridor).Add(1000, 0.5F).Gains(), AreGains({0, 0, 1}));
}

TEST(Panner, UnderEveryLawTheWidestVoiceIsInAllSpeakersAlike) {
  for (const std::string law : {"'ring'", "'vbap'", "'dbap'"}) {
    EXPECT_THAT(Tuner("ring = 4\npanning = " + law).Add(1000, 0.5F, 0.1F).At(0, 0, 360).Gains(),
                AreGains({0.5, 0.5, 0.5, 0.5}))
        << law;
    EXPECT_THAT(Tuner("ring = 4\npanning = " + law).Add(1000, 0.5F, 0.1F).At(90).Gains(),
                testing::Each(testing::DoubleNear(0.5, 1e-3)))
        << law;
  }
}

TEST(Panner, UnderTheRingLawSpeakersAboveOneAnotherShareTheirArc) {
  const std::string column =
      "panning = 'ring'\nlayout = [{angle = 10}, {angle = 10, elevation = 30}, {angle = 10, "
      "elevation = 60}";
  const double third = std::sqrt(1 / 3.0), sixth = std::sqrt(1 / 6.0);
  EXPECT_THAT(Tuner(column + "]").Add(1000, 0.5F).Gains(), AreGains({third, third, third}));
  EXPECT_THAT(Tuner(column + ", {angle = 190}]").Add(1000, 0.5F).At(0, 0, 360).Gains(),
              AreGains({sixth, sixth, sixth, std::sqrt(0.5)}));
}

TEST(Panner, UnderTheRingLawAColumnNeedNotBeQuitePlumb) {
  for (const double angle : {0.0, 5.625, 16.875, 180.0}) {
    std::string room = "panning = 'ring'\nlayout = [";
    for (const double off : {-0.2, 0.0, 0.0, 0.2})
      absl::StrAppend(&room, "{angle = ", angle + off, ", elevation = ", 100 * std::abs(off), "},");
    absl::StrAppend(&room, "{angle = ", angle - 180, "}]");
    const double eighth = std::sqrt(1 / 8.0);
    EXPECT_THAT(Tuner(room).Add(1000, 0.5F).At(0, 0, 360).Gains(),
                testing::Pointwise(testing::DoubleNear(1e-3),
                                   {eighth, eighth, eighth, eighth, std::sqrt(0.5)}))
        << angle;
  }
}

TEST(Panner, SpreadMakesAVoiceLittleLouderInAMixDown) {
  for (const std::string law : {"'vbap'", "'dbap'"}) {
    for (const std::string reverb : {"'local'", "'surround'"}) {
      for (const float mix : {0.0F, 0.5F, 1.0F}) {
        const auto heard = [&](float spread) {
          Tuner tuner(absl::StrCat("ring = 40\npanning = ", law, "\nreverb = ", reverb),
                      {.fold_to = 1});
          for (int voice = 0; voice < 40; ++voice)
            tuner.Add(static_cast<float>(50 + 23 * voice), 0.005F).At(0, 0, spread);
          return test::Spectrum(tuner.Reverberate(mix, 0).Settled()[0]);
        };
        const test::Spectrum narrow = heard(0);
        for (const float spread : {60.0F, 360.0F}) {
          const test::Spectrum wide = heard(spread);
          for (const auto& [low, high] : {std::pair(30, 130), std::pair(130, 1000)}) {
            EXPECT_THAT(wide.BandDb(low, high) - narrow.BandDb(low, high),
                        testing::AllOf(testing::Gt(-1.5), testing::Lt(5.5)))
                << law << " " << reverb << " " << mix << " " << spread << " " << low;
          }
        }
      }
    }
  }
}

TEST(Panner, TurningUpTheReverbOfAWideVoiceMakesNoBurstInAMixDown) {
  for (const std::string law : {"'vbap'", "'dbap'"}) {
    Tuner tuner("ring = 96\nreverb = 'local'\npanning = " + law, {.fold_to = 1});
    tuner.Add(1000, 0.05F).At(0, 0, 360);
    const float before = std::ranges::max(tuner.Settled()[0]);
    EXPECT_LE(std::ranges::max(tuner.Reverberate(1, 0).Play(20)[0]), before) << law;
  }
}

TEST(Panner, AVoiceThatCrossesTrianglesMakesNoClick) {
  Tuner tuner(kOctahedron);
  tuner.Add(500, 0.5F).At(0).Play(300);
  test::Recording heard(6);
  for (int tick = 0; tick < 2000; ++tick) {
    tuner.sound().tones.placement.position[0] = static_cast<float>(tick) / 1000;
    tuner.At(static_cast<float>(60 * std::sin(tick / 150.0)));
    const test::Recording now = tuner.Play(1);
    for (size_t i = 0; i < now.size(); ++i)
      heard[i].insert(heard[i].end(), now[i].begin(), now[i].end());
  }
  for (const std::vector<float>& speaker : heard) {
    const test::Spectrum spectrum(speaker);
    EXPECT_GT(spectrum.BandDb(400, 600), -30);
    EXPECT_LT(spectrum.BandDb(3000, 24000), -95);
  }
}

TEST(Panner, ASpeakerSoundsTheSameWhicheverOthersAreRendered) {
  for (const std::string law : {"'ring'", "'vbap'", "'dbap'"}) {
    const auto play = [&](const std::vector<int>& speakers) {
      Tuner tuner(absl::StrCat(kOctahedron, "subwoofers = 1\nreverb = 'surround'\npanning = ", law),
                  {speakers});
      Random random(5);
      for (int voice = 0; voice < 120; ++voice) {
        tuner
            .Add(static_cast<float>(random.Between(50, 3000)), 0.01F,
                 static_cast<float>(random.Unit()))
            .At(static_cast<float>(random.Between(-90, 90)), 0, voice % 9 == 0 ? 50 : 0);
      }
      test::Recording dry = tuner.Play(20);
      const test::Recording wet = tuner.Reverberate(0.5F, 0.3F).Play(60);
      for (size_t i = 0; i < wet.size(); ++i)
        dry[i].insert(dry[i].end(), wet[i].begin(), wet[i].end());
      return dry;
    };
    const test::Recording all = play({});
    EXPECT_GT(test::PeakDb(all[1]), -40);
    EXPECT_TRUE(play({1}) == test::Recording{all[1]}) << law;
    EXPECT_TRUE(play({6, 3, 0}) == (test::Recording{all[6], all[3], all[0]})) << law;
  }
}

// The real spherical harmonic of AmbiX's channel l² + l + m, by its definition.
double Sn3d(int l, int m, double azimuth, double elevation) {
  const double norm = std::sqrt((m == 0 ? 1 : 2) * std::tgamma(l - std::abs(m) + 1) /
                                std::tgamma(l + std::abs(m) + 1));
  return norm * std::assoc_legendre(l, std::abs(m), std::sin(elevation)) *
         (m < 0 ? std::sin(-m * azimuth) : std::cos(m * azimuth));
}

TEST(Ambisonics, EncodesAVoiceInAcnOrderWithSn3dWeightsWhateverTheRoom) {
  constexpr double kRadians = portable::kPi / 180;
  std::vector<double> expected;
  for (int l = 0; l <= 3; ++l) {
    for (int m = -l; m <= l; ++m) expected.push_back(Sn3d(l, m, -110 * kRadians, 25 * kRadians));
  }
  for (const char* room : {"ring = 2\nspeaker_gain_db = -9", kOctahedron, kSquare})
    EXPECT_THAT(Tuner(room, {.ambisonic_order = 3}).Add(1000, 0.5F, 110 / 360.0F).At(25).Gains(),
                AreGains(expected));
  EXPECT_THAT(Tuner("", {.ambisonic_order = 1}).Add(1000, 0.5F).At(0, 0, 360).Gains(),
              AreGains({1, 0, 0, 0}));
  EXPECT_THAT(Tuner("", {.ambisonic_order = 1}).Add(1000, 0.5F).At(0, 0, 180).Gains(),
              AreGains({1, 0, 0, 0.5}));
}

TEST(Ambisonics, LimitingKeepsTheDirection) {
  const std::vector<double> gains =
      Tuner("", {.ambisonic_order = 1}).Add(1000, 8, -1 / 6.0F).Gains();
  EXPECT_LT(gains[0], 0.125);
  EXPECT_NEAR(gains[3] / gains[0], 0.5, 1e-4);
}

TEST(PlacedVoices, AreTheLoudestWhereTheRoomHasThem) {
  Tuner tuner("");
  tuner.Add(100, 0.1F).Add(200, -0.3F, 0.25F).Add(300, 0.2F).At(90, 5);
  const auto scene = test::MakeScene(
      "instrument.model = 'scratch'\nroom.layout = [{x = 3, y = 0}, {x = -1, y = 0}]");
  const std::vector<PlacedVoice> voices = LoudestVoices(tuner.sound(), scene->rooms[0], 2);
  ASSERT_EQ(voices.size(), 2);
  EXPECT_EQ(voices[0].level, 0.3F);
  EXPECT_LT((voices[0].position - Point{2, 0, 0}).distance(), 1e-9);
  EXPECT_LT((voices[1].position - Point{0, 0, 5}).distance(), 1e-9);
}

}  // namespace
}  // namespace temblor
