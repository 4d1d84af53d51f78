#include <algorithm>
#include <cmath>
#include <numbers>

#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>

#include "base/asset_pool.h"
#include "engine/math/random.h"
#include "engine/models/standard-map/orbit.h"
#include "tests/engine/signal/listening.h"
#include "tests/support/files.h"

namespace temblor::standard_map {
namespace {

using test::Solo;
using test::Spectrum;

Solo MapSolo(string_view settings, Assets assets = {}) {
  return {"standard-map", settings, std::move(assets)};
}

// One cycle of 600 samples that holds only the third harmonic, quiet and off centre.
Assets ThirdHarmonic() {
  std::vector<float> samples(600);
  for (int i = 0; i < 600; ++i) samples[i] = 0.2 + 0.1 * std::sin(std::numbers::pi * i / 100);
  return {{"cycle.wav", MakeAsset(EncodeClip(44100, samples))}};
}

// Of 100 orbits, those whose p drifts through its whole period.
int DiffusingOrbits(double k) {
  Random random(1);
  int diffusing = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Orbit orbit(random.Between(-1, 1), random.Between(-1, 1));
    double drift = 0;
    for (int step = 0; step < 20000 && std::abs(drift) < 2; ++step) {
      drift += orbit.Kick(k);
      orbit.Step(k);
    }
    if (std::abs(drift) >= 2) ++diffusing;
  }
  return diffusing;
}

TEST(StandardMap, TraceMatchesTheReference) {
  const nlohmann::json& cases = test::Reference().at("standard_map");
  ASSERT_FALSE(cases.empty());
  for (const nlohmann::json& expected : cases) {
    std::vector<std::string> overrides;
    for (const char* name : {"k", "p0", "x0"}) {
      overrides.push_back(absl::StrCat("standard-map.", name, "=", expected[name].dump()));
    }
    for (const char* scene : {"standard-map", "[[instrument]]\nmodel = 'standard-map'\n"}) {
      auto row = test::TraceAt(*test::MakeScene(scene, overrides), expected["steps"]);
      EXPECT_NEAR(row["p"], expected["expect"]["p"], 1e-9) << expected;
      EXPECT_NEAR(row["x"], expected["expect"]["x"], 1e-9) << expected;
    }
  }
}

TEST(StandardMap, IsAPureToneWithoutAKick) {
  for (const auto& [hz, rate_hz] : {std::pair{440, 48000}, {12345, 48000}, {1000, 11025}}) {
    const auto scene = test::MakeScene(test::SoloText(
        "standard-map", absl::StrFormat("k = 0\nfrequency_hz = %d\nrate_hz = %d", hz, rate_hz)));
    const test::Recording heard = test::Record(scene, Ticks(1500));
    const Spectrum spectrum(std::span<const float>(heard[0]).last(kSampleRate / 2));
    EXPECT_NEAR(spectrum.PeakHz(), hz, 0.05);
    EXPECT_LT(spectrum.SpurDbc(), -100);
  }
}

TEST(StandardMap, OrbitsAreConfinedBelowTheCriticalKickAndDiffuseAboveIt) {
  EXPECT_EQ(DiffusingOrbits(0.9), 0);
  EXPECT_GT(DiffusingOrbits(1.2), 30);
}

TEST(StandardMap, VoicesHaveTheirOwnPitches) {
  const Spectrum spectrum = MapSolo("voices = 2\nk = 0\nfrequency_hz = [300, 700]").Settled();
  EXPECT_NEAR(spectrum.PeakHz(0, 500), 300, 0.1);
  EXPECT_NEAR(spectrum.PeakHz(500), 700, 0.1);
}

TEST(StandardMap, WaveformsHaveTheirHarmonicsAndNoAliases) {
  struct Case {
    const char* waveform;
    double third_db;
  };
  for (const Case& shape : {Case{"triangle", -19.08}, {"saw", -9.54}, {"square", -9.54}}) {
    const Spectrum spectrum =
        MapSolo(absl::StrCat("k = 0\nfrequency_hz = 1310\nwaveform = '", shape.waveform, "'"))
            .Settled();
    EXPECT_NEAR(spectrum.PeakDb(3900, 4000) - spectrum.PeakDb(), shape.third_db, 0.1);
    for (int hz = 0; hz < 23000; hz += 1310) {
      EXPECT_LT(spectrum.PeakDb(hz + 40, hz + 1270) - spectrum.PeakDb(), -100) << shape.waveform;
    }
  }
}

TEST(StandardMap, PlaysASoundFileAsOneCycleAtFullScale) {
  Solo solo = MapSolo("k = 0\nfrequency_hz = 200\nwavetable = 'cycle.wav'", ThirdHarmonic());
  const Spectrum from_file = solo.Settled();
  solo.Set("wavetable_mix=0");
  const Spectrum sine = solo.Settled();
  EXPECT_NEAR(from_file.PeakHz(), 600, 0.1);
  EXPECT_NEAR(sine.PeakHz(), 200, 0.1);
  EXPECT_NEAR(from_file.PeakDb(), sine.PeakDb(), 0.1);
}

TEST(StandardMap, RefusesWhatItCannotPlayByName) {
  const Assets silence = {{"quiet.wav", MakeAsset(EncodeClip(48000, std::vector<float>(100)))}};
  EXPECT_THAT(
      test::TryScene(test::SoloText("standard-map", "wavetable = 'quiet.wav'"), {}, silence),
      test::FailsWith("quiet.wav: the sound is silent"));
  EXPECT_THAT(test::TryScene(test::SoloText("standard-map", "rate_hz = 100\nfrequency_hz = 60")),
              test::FailsWith("60 is above 50, which is half of rate_hz"));
}

TEST(StandardMap, ServesAsAnLfo) {
  Solo solo = MapSolo("k = 0\nrate_hz = 100\nfrequency_hz = 2\nwaveform = 'square'\nlevel = 0");
  EXPECT_LT(test::PeakDb(solo.Play(100)), -200);
  EXPECT_EQ(solo.Output("value"), 1);
  solo.Play(250);
  EXPECT_EQ(solo.Output("value"), -1);
  double cycles = 0;
  for (int tick = 0; tick < 3000; ++tick) {
    solo.Play(1);
    cycles += solo.Output("turn");
  }
  EXPECT_EQ(cycles, 6);
}

TEST(StandardMap, FollowsWhicheverOfFrequencyAndP0ChangedLast) {
  Solo solo = MapSolo("k = 0\np0 = 0.05");
  EXPECT_NEAR(solo.Settled().PeakHz(), 1200, 0.1);
  solo.Set("frequency_hz=500");
  EXPECT_NEAR(solo.Settled().PeakHz(), 500, 0.1);
  solo.Set("rate_hz=20000");
  EXPECT_NEAR(solo.Settled().PeakHz(), 500, 0.1);
  solo.Set("p0=0.1");
  EXPECT_NEAR(solo.Settled().PeakHz(), 1000, 0.1);
}

TEST(StandardMap, ANewFrequencySoundsAsIfItHadStartedThere) {
  Solo solo = MapSolo("k = 0.002\nfrequency_hz = 300");
  solo.Play(123);
  solo.Set("frequency_hz=450");
  EXPECT_NEAR(solo.Settled().PeakHz(), MapSolo("k = 0.002\nfrequency_hz = 450").Settled().PeakHz(),
              0.5);
}

TEST(StandardMap, JumpsToAnOrbitAndBack) {
  Solo solo = MapSolo("k = 0");
  solo.Act("orbit[1]", {0.5, 0.25});
  EXPECT_NEAR(solo.Settled().PeakHz(), 6000, 0.1);
  EXPECT_EQ(solo.Output("orbit_p", 31), 0.25);
  EXPECT_EQ(solo.Output("orbit_x", 1), Wrap(solo.Output("x") + 0.25));
  solo.Act("restart");
  EXPECT_NEAR(solo.Settled().PeakHz(), 440, 0.1);
}

TEST(StandardMap, LiveChangesDoNotClick) {
  for (const char* change : {"k=0.0005", "frequency_hz=330", "p0=0.01", "x0=0.7", "rate_hz=30000",
                             "voices=1", "voices=3", "level=0", "wavetable_mix=1"}) {
    Solo solo =
        MapSolo("voices = 2\nk = 0\nfrequency_hz = 217\nwavetable = 'cycle.wav'\nwavetable_mix = 0",
                ThirdHarmonic());
    EXPECT_LT(solo.SplashDb(5000, [&] { solo.Set(change); }), -75) << change;
  }
}

TEST(StandardMap, MovingAndSpreadingDoNotClick) {
  const auto scene =
      test::MakeScene("[[room]]\nring = 8\n" + test::SoloText("standard-map", "k = 0"));
  for (const char* change : {"it.position=0.45", "it.sigma=2"}) {
    for (const auto& heard : test::Record(scene, Ticks(360), {test::SetAt(*scene, 316, change)})) {
      const std::span<const float> samples = heard;
      const Spectrum around(samples.subspan(300 * kFramesPerTick, 40 * kFramesPerTick));
      EXPECT_LT(around.BandDb(6000, 24000), -85) << change;
    }
  }
}

TEST(StandardMap, ANodeCanJoinInTheMiddleOfEveryChange) {
  Solo solo = MapSolo("voices = 3\nk = [0.001, 1.5, 30]\nrate_hz = 30000");
  for (const char* change : {"x0=0.4", "x0=0.5", "voices=1", "waveform=saw", "frequency_hz=99",
                             "voices=4", "rate_hz=41000", "p0=0.3"}) {
    solo.Set(change);
    solo.Play(3);
    test::ExpectJoinerAgrees(solo, 10);
  }
}

}  // namespace
}  // namespace temblor::standard_map
