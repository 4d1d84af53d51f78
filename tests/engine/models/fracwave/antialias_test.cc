// A recording on its way into a table that holds few entries a second.
#include <cmath>
#include <numbers>

#include "base/asset_pool.h"
#include "tests/engine/signal/listening.h"

namespace temblor::fracwave {
namespace {

// A second of 200 Hz, with a tone ten times as strong at `high_hz`.
test::Solo WithTwoTones(int format, double high_hz, string_view settings, int rate = 44100) {
  std::vector<float> samples(rate);
  for (int i = 0; i < rate; ++i) {
    const double turn = 2 * std::numbers::pi * i / rate;
    samples[i] = 0.05 * std::sin(200 * turn) + 0.5 * std::sin(high_hz * turn);
  }
  const std::string rest = absl::StrCat("recording = 'two.wav'\nduration_ms = 9000\n", settings);
  return test::Solo(
      test::MakeScene(absl::StrCat("format = ", format, "\n", test::SoloText("fracwave", rest)), {},
                      {{"two.wav", MakeAsset(EncodeClip(rate, samples))}}));
}

// At the model's level of 0.25 for the recording's peak.
const double kLowToneDb = test::Decibels(0.25 * 0.05 / 0.55);

// 2,560 entries a second fold 3,000 Hz to 440.
constexpr char kFilled[] = "f_osc = 10\nf_ref = 0\n";
constexpr char kWritten[] = "f_osc = 10\nf_ref = 10\nalpha = 1\nrecording_mix = 1\n";

TEST(FracWaveAntialias, KeepsOutWhatTheTableCannotHoldAndLeavesTheRest) {
  for (const char* settings : {kFilled, kWritten}) {
    for (const int rate : {8000, 44100, 96000}) {
      const test::Spectrum before = WithTwoTones(1, 3000, settings, rate).Settled();
      EXPECT_GT(before.PeakDb(430, 450), kLowToneDb - 6) << settings << rate;
      const test::Spectrum after = WithTwoTones(2, 3000, settings, rate).Settled();
      EXPECT_LT(after.PeakDb(300, 1280), after.PeakDb(190, 210) - 50) << settings << rate;
      EXPECT_NEAR(after.PeakDb(190, 210), kLowToneDb, 0.3) << settings << rate;
    }
  }
}

TEST(FracWaveAntialias, FollowsTheWritingHeadAsItSlows) {
  test::Solo solo = WithTwoTones(2, 1000, "f_osc = 20\nf_ref = 20\nalpha = 1\nrecording_mix = 1");
  EXPECT_NEAR(solo.Settled().PeakHz(), 1000, 0.5);
  solo.Set("f_osc=5");
  solo.Set("f_ref=5");
  solo.Play(300);
  const test::Spectrum slow = solo.Settled();
  EXPECT_LT(slow.PeakDb(250, 640), slow.PeakDb(190, 210) - 50);
}

TEST(FracWaveAntialias, KeepsOutWhatATranspositionWouldTakePastHalfTheRate) {
  const char* settings = "table_size = 4096\nf_osc = 10\nf_ref = 0\ntranspose = 24";
  const test::Spectrum before = WithTwoTones(1, 10000, settings).Settled();
  EXPECT_NEAR(before.PeakHz(), 48000 - 4 * 10000, 1);
  const test::Spectrum after = WithTwoTones(2, 10000, settings).Settled();
  EXPECT_LT(after.PeakDb(1000), after.PeakDb(790, 810) - 50);
}

TEST(FracWaveAntialias, ANodeCanJoinBetweenEntriesAndBetweenCells) {
  test::Solo solo = WithTwoTones(2, 3000, "f_osc = 3\nf_ref = 0.7\nrecording_mix = 0.6");
  for (const char* change : {"duration_ms=7", "f_ref=0.00002", "transpose=30", "f_ref=900"}) {
    solo.Set(change);
    solo.Play(9);
    test::ExpectJoinerAgrees(solo, 12);
  }
}

}  // namespace
}  // namespace temblor::fracwave
