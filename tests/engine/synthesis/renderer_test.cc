#include "engine/synthesis/renderer.h"

#include <algorithm>
#include <numeric>

#include <nlohmann/json.hpp>

#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "tests/engine/synthesis/tuner.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

using test::Tuner;

TEST(Bank, AVoiceHasNoSpuriousComponent) {
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    for (const float hz : {110.0F, -440.3F, 1000.0F, 5123.7F, 18997.1F}) {
      const test::Spectrum spectrum(Tuner("ring = 1").Add(hz, 0.5F).Settled()[0]);
      EXPECT_NEAR(spectrum.PeakHz(), std::abs(hz), 0.5) << name;
      EXPECT_NEAR(spectrum.PeakDb(), -6.02, 0.2) << name << " at " << hz;
      EXPECT_LT(spectrum.SpurDbc(), -100) << name << " at " << hz;
    }
  }
}

TEST(Bank, PlaysEveryVoiceOfALargePiece) {
  Tuner tuner("ring = 1");
  for (int voice = 0; voice < 300; ++voice) tuner.Add(static_cast<float>(200 + 60 * voice), 0.002F);
  const test::Spectrum spectrum(tuner.Settled()[0]);
  for (int voice = 0; voice < 300; ++voice)
    EXPECT_NEAR(spectrum.PeakDb(190 + 60 * voice, 210 + 60 * voice), -53.98, 0.2);
}

TEST(Panner, MatchesTheReference) {
  for (const nlohmann::json& example : test::Reference()["ring_power"]) {
    Tuner tuner(absl::StrCat("ring = ", example["speakers"].get<int>()));
    // The reference counts from a speaker, and a pair has none at the front.
    const float first_speaker = example["speakers"] == 2 ? 0.75F : 0;
    tuner.Add(1000, 0.5F, example["s"].get<float>() + first_speaker).sound().sigma =
        example["sigma"];
    const test::Recording speakers = tuner.Settled();
    for (size_t i = 0; i < speakers.size(); ++i) {
      EXPECT_NEAR(std::pow(10, test::RmsDb(speakers[i]) / 10) / 0.125, example["expect"][i], 1e-4)
          << example;
    }
  }
}

TEST(Panner, KeepsAVoicesPowerInAnUnevenRing) {
  for (const float position : {0.0F, 0.125F, 0.4F, 0.97F}) {
    double power = 0;
    for (const auto& speaker :
         Tuner("ring = [{angle = -30}, {angle = 30}, {angle = 60}, {angle = 200}]")
             .Add(1000, 0.5F, position)
             .Settled()) {
      power += std::pow(10, test::RmsDb(speaker) / 10);
    }
    EXPECT_NEAR(power, 0.125, 1e-4) << position;
  }
}

TEST(Output, ASubwooferHasTheBassAndNoSpeakerHasSubsonics) {
  const test::Recording speakers =
      Tuner("ring = 1\nsubwoofers = 1").Add(2, 0.2F).Add(60, 0.2F).Add(2000, 0.2F).Settled();
  const test::Spectrum full(speakers[0]);
  const test::Spectrum bass(speakers[1]);
  EXPECT_LT(full.PeakDb(0, 10), -14 - 35);
  EXPECT_NEAR(full.PeakDb(1900, 2100), -14, 0.2);
  EXPECT_NEAR(bass.PeakDb(50, 70), -14, 1);
  EXPECT_LT(bass.PeakDb(1900, 2100), -14 - 45);
}

TEST(Output, TheLimiterHoldsAnOverloadWithoutClipping) {
  Tuner tuner("ring = 1");
  tuner.Add(1500, 0.1F).Play(100);
  tuner.sound().tones.placement.level[0] = 30;
  EXPECT_LE(test::PeakDb(tuner.Play(100)[0]), test::Decibels(kCeiling) + 1e-3);
  EXPECT_LT(test::Spectrum(tuner.Settled()[0]).SpurDbc(), -40);
  tuner.sound().tones.placement.level[0] = 0.1F;
  EXPECT_NEAR(test::PeakDb(tuner.Settled()[0]), -20, 0.1);
}

TEST(Output, ANanFromAModelReachesNoSpeakerAndLeavesNoTrace) {
  for (const char* room :
       {"ring = 2", "panning = 'vbap'\nreverb = 'surround'", "panning = 'dbap'"}) {
    Tuner tuner(room);
    tuner.Add(1000, NAN).Reverberate(0.5F, 0);
    EXPECT_THAT(tuner.Play(20)[0], testing::Each(0)) << room;
    tuner.sound().tones.placement.level[0] = 0.5F;
    EXPECT_GT(test::PeakDb(tuner.Settled()[0]), -30) << room;
  }
}

TEST(Output, ASpeakerHasItsOwnGainAndDelay) {
  const test::Recording pair =
      Tuner("ring = [{angle = -90}, {angle = 90, gain_db = -20, delay_ms = 2.5}]")
          .Add(317, 0.5F)
          .Settled();
  for (size_t i = 120; i < pair[0].size(); ++i)
    ASSERT_NEAR(pair[1][i], 0.1 * pair[0][i - 120], 1e-5);
}

TEST(Output, AFoldKeepsLeftOnTheLeft) {
  const test::Recording pair =
      Tuner("ring = 8\nsubwoofers = 1", {.fold_to = 2}).Add(1000, 0.2F, 0.75F).Settled();
  EXPECT_GT(test::RmsDb(pair[0]), test::RmsDb(pair[1]) + 6);
  EXPECT_NEAR(test::RmsDb(pair[0]), -17, 5);
}

TEST(Output, TheLongestReverbDiesAway) {
  Tuner tuner("ring = 1");
  tuner.Add(700, 0.3F).sound().reverb_mix = 1;
  tuner.sound().reverb_tail = 1;
  tuner.Play(1000);
  tuner.sound().tones.placement.level[0] = 0;
  const double early = test::RmsDb(tuner.Play(1000)[0]);
  tuner.Play(11000);
  EXPECT_GT(early, -50);
  EXPECT_NEAR(test::RmsDb(tuner.Play(1000)[0]), early - 60, 6);
}

TEST(Mixer, AVoiceSoundsTheSameWhicheverOthersComeAndGo) {
  constexpr int kVoices = 40;
  constexpr int kTicks = 60;
  // Plays one of the voices, or all. The last ones join the piece late.
  const auto play = [](const std::string& panning, std::optional<int> only) {
    Tuner tuner("ring = 3\npanning = " + panning);
    Random random(1);
    std::vector<float> samples;
    for (int tick = 0; tick < kTicks; ++tick) {
      if (tick < kVoices) tuner.Add(300 + 50.0F * tick, 0, tick / float{kVoices});
      PaddedVector<float>& levels = tuner.sound().tones.placement.level;
      for (int voice = 0; voice < std::ssize(levels); ++voice)
        levels[voice] = random.Below(3) == 0 && only.value_or(voice) == voice ? 0.02F : 0;
      const std::vector<float> heard = tuner.Play(1)[1];
      samples.insert(samples.end(), heard.begin(), heard.end());
    }
    return samples;
  };
  for (const char* panning : {"'ring'", "'vbap'", "'dbap'"}) {
    std::vector<float> sum(size_t{kTicks} * kFramesPerTick);
    for (int voice = 0; voice < kVoices; ++voice)
      std::ranges::transform(sum, play(panning, voice), sum.begin(), std::plus());
    EXPECT_GT(test::PeakDb(sum), -40);
    EXPECT_LT(test::DifferenceDb(sum, play(panning, std::nullopt)), -120) << panning;
  }
}

TEST(Mixer, ShedsTheQuietestVoices) {
  Tuner tuner("ring = 1");
  tuner.Add(500, 0.01F).Add(1000, 0.2F).Add(1500, 0.1F).renderer().LimitVoices({2});
  const test::Spectrum spectrum(tuner.Settled()[0]);
  EXPECT_EQ(tuner.renderer().voices_shed(), 1);
  EXPECT_LT(spectrum.PeakDb(450, 550), -120);
  EXPECT_NEAR(spectrum.PeakDb(1450, 1550), -20, 0.2);
}

TEST(Mixer, ALowerLimitTakesOneFadeOrNoneIfUnheard) {
  Tuner tuner("ring = 1");
  tuner.Add(500, 0.01F).Add(1000, 0.2F).Add(1500, 0.1F).renderer().LimitVoices({3});
  const auto sounding_after = [&](int ticks) {
    tuner.Play(ticks);
    return tuner.renderer().voices_sounding();
  };
  EXPECT_EQ(sounding_after(2), 3);
  tuner.renderer().LimitVoices({2});
  EXPECT_EQ(sounding_after(30), 3);
  EXPECT_EQ(sounding_after(3), 2);
  tuner.renderer().LimitVoices({.most = 1, .unheard = true});
  EXPECT_EQ(sounding_after(2), 1);
}

}  // namespace
}  // namespace temblor
