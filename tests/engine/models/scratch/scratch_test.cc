#include <cmath>
#include <numbers>

#include <nlohmann/json.hpp>

#include "engine/models/scratch/analysis.h"
#include "tests/engine/signal/listening.h"
#include "tests/support/files.h"

namespace temblor::scratch {
namespace {

using test::Solo;
using test::Spectrum;

Analysis AnalyzeDefaults(double lambda) {
  const std::vector<Parameter> table = ParameterTable();
  return Analyze(Settings(Controls{Parameters(table)}), lambda, 200000);
}

TEST(Scratch, TraceMatchesTheReference) {
  const nlohmann::json& cases = test::Reference().at("stick_slip");
  ASSERT_FALSE(cases.empty());
  for (const nlohmann::json& expected : cases) {
    for (const char* text : {"scratch", "[[instrument]]\nmodel = 'scratch'\n"}) {
      const auto scene = test::MakeScene(text, {"scratch.lambda=" + expected["lambda"].dump(),
                                                "scratch.dx=" + expected["dx"].dump()});
      for (size_t step = 0; step < expected["expect"].size(); ++step) {
        EXPECT_NEAR(test::TraceAt(*scene, step)["x"], expected["expect"][step], 1e-12) << step;
      }
    }
  }
}

TEST(Scratch, SoundsAt4900HzWithNoOffset) {
  const auto scene = test::MakeScene(test::SoloText("scratch", "lambda = 0.85"));
  const test::Recording heard = test::Record(scene, Ticks(1000));
  EXPECT_NEAR(Spectrum(std::span(heard[0]).last(24000)).PeakHz(), 4900, 0.1);

  const Spectrum spectrum = Solo(scene).Settled();
  EXPECT_LT(spectrum.PeakDb(0, 4800) - spectrum.PeakDb(), -100);
}

TEST(Scratch, ASlowerBowIsLower) {
  Solo solo("scratch", "lambda = 0.85");
  solo.Set("dx=0.01");
  EXPECT_NEAR(solo.Settled().PeakHz(), 44100.0 / 41, 0.1);
}

TEST(Scratch, ThePlainMapKeepsItsOwnRateWithoutImages) {
  Solo solo("scratch", "lambda = 0.85\nstick_slip = false\nrate_hz = 16000");
  EXPECT_NEAR(solo.Settled().PeakHz(), 8000, 0.1);
  solo.Set("lambda=1");
  const Spectrum noise = solo.Settled();
  EXPECT_LT(noise.BandDb(8900, 24000) - noise.BandDb(0, 8000), -95);
}

TEST(Scratch, JitterSpreadsThePitchWithinFourSemitones) {
  const Spectrum spectrum = Solo("scratch", "lambda = 0.85\npitch_jitter = 1").Settled(2000);
  const double whole = spectrum.BandDb(3800, 6300);
  EXPECT_LT(spectrum.BandDb(4880, 4920), whole - 6);
  EXPECT_LT(spectrum.BandDb(0, 3500), whole - 40);
}

TEST(Scratch, SweepsOnceRepeatedlyOrToAndFro) {
  struct Case {
    const char* mode;
    double lambda;
    int ends;
  };
  for (const Case& sweep : {Case{"once", 0.95, 1}, {"repeat", 0.91, 3}, {"bounce", 0.94, 3}}) {
    Solo solo("scratch", absl::StrCat("sweep_s = 1\nsweep = '", sweep.mode, "'"));
    double ends = 0;
    for (int tick = 0; tick < 3200; ++tick) {
      solo.Play(1);
      ends += solo.Output("swept");
    }
    EXPECT_NEAR(solo.Output("lambda"), sweep.lambda, 0.001) << sweep.mode;
    EXPECT_EQ(ends, sweep.ends) << sweep.mode;
  }
}

TEST(Scratch, SettingLambdaHoldsTheSweepUntilItIsStartedAgain) {
  Solo solo("scratch", "sweep = 'bounce'");
  solo.Play(500);
  solo.Set("lambda=0.9");
  solo.Play(500);
  EXPECT_EQ(solo.Output("lambda"), 0.9);
  solo.Act("sweep");
  solo.Play(1000);
  EXPECT_NEAR(solo.Output("lambda"), 0.925, 0.001);
}

TEST(Scratch, SoundsAgainAfterXHasDiedAway) {
  Solo solo("scratch", "lambda = 0\nx0 = 0");
  solo.Play(100);
  solo.Set("lambda=0.85");
  EXPECT_NEAR(solo.Settled().PeakHz(), 4900, 0.1);
}

TEST(Scratch, LiveChangesDoNotClick) {
  // At this rate the map itself has nothing above 2.2 kHz.
  for (const char* change : {"lambda=0.97", "dx=0.2", "stick_slip=false", "rate_hz=3000",
                             "pitch_jitter=1", "sweep=once"}) {
    Solo solo("scratch", "lambda = 0.85\nrate_hz = 4000");
    EXPECT_LT(solo.SplashDb(5000, [&] { solo.Set(change); }), -70) << change;
  }
}

TEST(Scratch, ANodeCanJoinInTheMiddleOfEveryChange) {
  Solo solo("scratch", "sweep = 'bounce'\npitch_jitter = 0.5");
  for (const char* change : {"dx=0.02", "lambda=0.97", "rate_hz=9000", "sweep=repeat"}) {
    solo.Set(change);
    solo.Play(3);
    test::ExpectJoinerAgrees(solo, 50);
  }
}

TEST(Scratch, TheClipsOfFigureSixHaveTheirPublishedBands) {
  // Two-band chaos alternates between high and low, which is a line at half the rate.
  for (const char* clip : {"scratch-6a", "scratch-6b"}) {
    EXPECT_NEAR(Solo(test::MakeScene(clip)).Settled(200).PeakHz(), 8000, 5) << clip;
  }
  // From 0.9 to 0.3, x falls for 12 steps, and it is back in one more.
  const auto scene = test::MakeScene("scratch-6c");
  EXPECT_NEAR(Solo(scene).Settled(200).PeakHz(), 44100.0 / 13, 100);
}

TEST(ScratchAnalysis, LyapunovExponentsMatchTheReferenceAndTheory) {
  const nlohmann::json& cases = test::Reference().at("logistic_lyapunov");
  ASSERT_FALSE(cases.empty());
  for (const nlohmann::json& expected : cases) {
    EXPECT_NEAR(AnalyzeDefaults(expected["lambda"]).lyapunov, expected["expect"], 0.005);
  }
  EXPECT_NEAR(AnalyzeDefaults(1).lyapunov, std::numbers::ln2, 0.005);
  EXPECT_NEAR(AnalyzeDefaults(0.7).lyapunov, std::log(4 * 0.7 - 2), 1e-9);
}

TEST(ScratchAnalysis, FindsPeriodsAndTheirPitches) {
  const Analysis still = AnalyzeDefaults(0.7);
  EXPECT_THAT(still.values, testing::ElementsAre(testing::DoubleNear(1 - 1 / 2.8, 1e-9)));
  EXPECT_EQ(still.pitch_hz, std::nullopt);
  EXPECT_EQ(AnalyzeDefaults(0.85).period, 2);
  EXPECT_EQ(AnalyzeDefaults(0.85).pitch_hz, 4900);
  EXPECT_EQ(AnalyzeDefaults(0.935).period, 5);
  EXPECT_EQ(AnalyzeDefaults(0.958).period, 3);

  const Analysis chaos = AnalyzeDefaults(0.95);
  EXPECT_EQ(chaos.period, std::nullopt);
  EXPECT_NEAR(chaos.values.back(), 0.95, 0.001);
}

}  // namespace
}  // namespace temblor::scratch
