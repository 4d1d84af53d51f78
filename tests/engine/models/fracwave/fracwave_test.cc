#include <cmath>
#include <numbers>

#include <nlohmann/json.hpp>

#include "base/asset_pool.h"
#include "engine/models/fracwave/maps.h"
#include "tests/engine/signal/listening.h"
#include "tests/support/files.h"

namespace temblor::fracwave {
namespace {

using test::Solo;
using test::Spectrum;

// A second of 1 kHz, recorded quietly at 32 kHz.
Assets RecordedTone() {
  std::vector<float> samples(32000);
  for (int i = 0; i < 32000; ++i) samples[i] = 0.1 * std::sin(std::numbers::pi * i / 16);
  return {{"tone.wav", MakeAsset(EncodeClip(32000, samples))}};
}

// At the start of a cell that only filters its table, and then after half a second and a second.
std::vector<double> CentroidsHz(string_view filter) {
  Solo solo("fracwave",
            absl::StrCat("alpha = 0\noversampling = 4\nduration_ms = 5000\nfilter = ", filter));
  std::vector<double> centroids;
  for (int look = 0; look < 3; ++look) {
    centroids.push_back(Spectrum(solo.Play(100)).CentroidHz());
    solo.Play(400);
  }
  return centroids;
}

TEST(FracWave, TraceMatchesTheReference) {
  const nlohmann::json& cases = test::Reference().at("fracwave_map");
  ASSERT_FALSE(cases.empty());
  for (const nlohmann::json& expected : cases) {
    std::vector<std::string> overrides;
    for (const char* name : {"map", "a", "b", "c"}) {
      overrides.push_back(absl::StrCat("fracwave.", name, "=", expected[name].dump()));
    }
    for (const char* scene : {"fracwave", "[[instrument]]\nmodel = 'fracwave'\n"}) {
      auto row = test::TraceAt(*test::MakeScene(scene, overrides), expected["steps"]);
      EXPECT_NEAR(row["x"], expected["expect"]["x"], 1e-9) << expected;
      EXPECT_NEAR(row["y"], expected["expect"]["y"], 1e-9) << expected;
    }
  }
}

TEST(FracWave, TheAveragingFilterNarrowsTheSpectrumOverTime) {
  const std::vector<double> averaged = CentroidsHz("[1, 1]");
  EXPECT_LT(averaged[1], 0.6 * averaged[0]);
  EXPECT_LT(averaged[2], 0.9 * averaged[1]);
  EXPECT_LT(CentroidsHz("[1, 1, 1, 1]")[1], 0.8 * averaged[1]);

  const std::vector<double> unfiltered = CentroidsHz("[1]");
  EXPECT_NEAR(unfiltered[2], unfiltered[0], 0.05 * unfiltered[0]);
}

TEST(FracWave, EveryMapSoundsWithItsOwnCoefficients) {
  ASSERT_EQ(MapNames().size(), 8);
  for (const std::string& map : MapNames()) {
    Solo solo("fracwave", absl::StrCat("alpha = 1\nduration_ms = 5000\nmap = '", map, "'"));
    solo.Play(300);
    EXPECT_GT(test::RmsDb(solo.Play(100)), -40) << map;
  }
}

TEST(FracWave, AnOrbitThatStandsStillOrDivergesIsSilent) {
  for (const char* cell :
       {"map = 'henon'\na = 3\nb = 1", "map = 'hopalong'\na = 0\nb = 0\nc = 0"}) {
    EXPECT_LT(test::PeakDb(Solo("fracwave", cell).Play(300)), -200) << cell;
  }
}

TEST(FracWave, ASpreadingOrbitStaysWithinItsScale) {
  Solo solo("fracwave", "map = 'root'\noversampling = 1\nduration_ms = 600000");
  double widest = 0;
  for (int tick = 0; tick < 2000; ++tick) {
    solo.Play(1);
    widest = std::max(widest, std::abs(solo.Output("x")));
  }
  EXPECT_GT(widest, 0.5);
  EXPECT_LE(widest, 1);
}

TEST(FracWave, FOscIsThePitchOfAFrozenTable) {
  Solo solo("fracwave", "f_osc = 200\nf_ref = 0\nduration_ms = 60000\ntable_size = 64");
  EXPECT_NEAR(solo.Settled().PeakHz(100, 300), 200, 0.1);
  solo.Set("transpose=12");
  const Spectrum octave_up = solo.Settled();
  EXPECT_NEAR(octave_up.PeakHz(300, 500), 400, 0.1);
  EXPECT_LT(octave_up.PeakDb(190, 210), octave_up.PeakDb(300, 500) - 30);
}

TEST(FracWave, ACellThatDoesNotRefillCarriesOnDyingAway) {
  const auto level_after_a_second = [](string_view refill) {
    Solo solo("fracwave", absl::StrCat("alpha = 0\nfilter = 0.9\nrefill = ", refill));
    solo.Play(1000);
    return test::RmsDb(solo.Play(100));
  };
  EXPECT_GT(level_after_a_second("true"), -45);
  EXPECT_LT(level_after_a_second("false"), -100);
}

TEST(FracWave, ARecordingFillsTheTableAtItsOwnPitch) {
  Solo solo("fracwave", "recording = 'tone.wav'\nalpha = 0\nf_osc = 100\nf_ref = 0",
            RecordedTone());
  EXPECT_NEAR(solo.Settled().PeakHz(), 1000, 0.5);
}

TEST(FracWave, ARecordingCanStreamThroughTheTable) {
  Solo solo("fracwave",
            "recording = 'tone.wav'\nrecording_mix = 1\nalpha = 1\nduration_ms = 60000\n"
            "table_size = 512\nf_osc = 46.875\nf_ref = 93.75",
            RecordedTone());
  EXPECT_NEAR(solo.Settled().PeakHz(), 500, 47);  // Read half as fast as it is written.
}

TEST(FracWave, RefusesASilentRecordingByName) {
  const Assets silence = {{"quiet.wav", MakeAsset(EncodeClip(48000, std::vector<float>(100)))}};
  EXPECT_THAT(test::TryScene(test::SoloText("fracwave", "recording = 'quiet.wav'"), {}, silence),
              test::FailsWith("quiet.wav: the sound is silent"));
}

TEST(FracWave, LiveChangesDoNotClick) {
  // The table holds ten cycles of a sine, and goes on holding them.
  for (const char* change : {"f_osc=80", "transpose=3", "map=root", "x0=1", "duration_ms=20",
                             "f_ref=93.75", "alpha=0.5", "filter=[0.2]"}) {
    Solo solo("fracwave",
              "recording = 'tone.wav'\nrecording_mix = 1\nalpha = 0\nfilter = [1]\n"
              "duration_ms = 60000\ntable_size = 480\nf_osc = 100\nf_ref = 100",
              RecordedTone());
    if (string_view(change) == "f_osc=80") solo.Set("f_ref=0");
    EXPECT_LT(solo.SplashDb(6000, [&] { solo.Set(change); }), -55) << change;
  }
}

TEST(FracWave, ANodeCanJoinAnywhereInAScore) {
  for (const char* scene : {"fracwave", "fracwave-monoliths", "fracwave-creatures"}) {
    Solo solo(test::MakeScene(scene));
    for (const char* change : {"a=2.5", "transpose=-5", "duration_ms=33", "filter=[1,0.5,1]"}) {
      solo.Set(change);
      for (int join = 0; join < 6; ++join) {
        solo.Play(3);
        test::ExpectJoinerAgrees(solo, 57);
      }
    }
  }
  Solo solo("fracwave", "recording = 'tone.wav'\nrecording_mix = 0.5", RecordedTone());
  solo.Play(102);
  test::ExpectJoinerAgrees(solo, 200);
}

}  // namespace
}  // namespace temblor::fracwave
