// Wavetables of several frames.
#include <cmath>
#include <numbers>

#include "base/asset_pool.h"
#include "engine/math/random.h"
#include "engine/models/standard-map/wavetable.h"
#include "tests/engine/signal/listening.h"

namespace temblor::standard_map {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Frame n, from 1, is harmonic n at 1/n of the first one's level.
Assets HarmonicFrames(int frames, int size) {
  std::vector<float> samples;
  for (int n = 1; n <= frames; ++n) {
    for (int i = 0; i < size; ++i)
      samples.push_back(0.5 / n * std::sin(2 * std::numbers::pi * n * i / size));
  }
  return {{"frames.wav", MakeAsset(EncodeClip(44100, samples))}};
}

absl::StatusOr<std::shared_ptr<const Scene>> WithFrames(Assets assets, string_view rest = "",
                                                        int format = 2) {
  const std::string settings =
      absl::StrCat("k = 0\nfrequency_hz = 250\nwavetable = 'frames.wav'\n", rest);
  return test::TryScene(
      absl::StrCat("format = ", format, "\n", test::SoloText("standard-map", settings)), {},
      std::move(assets));
}

test::Solo FramesSolo(int frames, int size, string_view rest = "", int format = 2) {
  return test::Solo(test::Must(WithFrames(HarmonicFrames(frames, size), rest, format)));
}

std::vector<std::string> WarningsOf(const test::Solo& solo) {
  return solo.scene().instruments[0].model->warnings;
}

TEST(WavetableFrames, PlayAtThePitchWithALivePositionAmongThem) {
  test::Solo solo = FramesSolo(3, 2048);
  EXPECT_THAT(WarningsOf(solo), IsEmpty());
  const test::Spectrum first = solo.Settled();
  EXPECT_NEAR(first.PeakHz(), 250, 0.05);
  EXPECT_LT(first.SpurDbc(), -90);

  solo.Set("wavetable_position=1");
  const test::Spectrum last = solo.Settled();
  EXPECT_NEAR(last.PeakHz(), 750, 0.05);
  EXPECT_NEAR(last.PeakDb() - first.PeakDb(), test::Decibels(1.0 / 3), 0.1);

  solo.Set("wavetable_position=0.25");
  const test::Spectrum between = solo.Settled();
  EXPECT_NEAR(between.PeakDb(200, 300) - first.PeakDb(), test::Decibels(0.5), 0.1);
  EXPECT_NEAR(between.PeakDb(450, 550) - first.PeakDb(), test::Decibels(0.25), 0.1);
}

TEST(WavetableFrames, MovingAmongThemDoesNotClickAndANodeCanJoinMeanwhile) {
  test::Solo solo = FramesSolo(4, 2048);
  EXPECT_LT(solo.SplashDb(5000, [&] { solo.Set("wavetable_position=1"); }), -65);
  solo.Set("wavetable_position=0.1");
  solo.Play(3);
  test::ExpectJoinerAgrees(solo, 20);
}

TEST(WavetableFrames, TakeAnyLengthAndInFormat1AreOneCycleUnlessItIsGiven) {
  EXPECT_NEAR(FramesSolo(3, 600, "wavetable_frame_size = 600", 1).Settled().PeakHz(), 250, 0.05);
  const std::vector<float> as_one = FramesSolo(3, 2048, "", 1).Play(100);
  EXPECT_TRUE(as_one == FramesSolo(3, 2048, "wavetable_frame_size = 0").Play(100));
  EXPECT_FALSE(as_one == FramesSolo(3, 2048).Play(100));
  EXPECT_TRUE(FramesSolo(1, 600).Play(100) == FramesSolo(1, 600, "", 1).Play(100));
}

TEST(WavetableFrames, AreBandLimitedAsALoneCycleIs) {
  Random random(1);
  std::vector<float> noise(2048);
  for (float& sample : noise) sample = random.Between(-1, 1);
  const Wavetable lone = test::Must(Wavetable::FromSound(noise, 1))[0];
  noise.resize(2 * 2048);
  const Wavetable first = test::Must(Wavetable::FromSound(noise, 2))[0];
  for (int trial = 0; trial < 2000; ++trial) {
    const double x = random.Between(-1, 1);
    const double p = std::pow(2, random.Between(-12, 0));
    ASSERT_NEAR(first.BandLimited(x, p), lone.BandLimited(x, p), 1e-6) << x << ", " << p;
  }
}

TEST(WavetableFrames, WhatMayBeMisreadIsSaid) {
  EXPECT_THAT(WarningsOf(FramesSolo(5, 600)), ElementsAre(HasSubstr("plays as one cycle")));
  EXPECT_THAT(WarningsOf(FramesSolo(1, 4096)), ElementsAre(HasSubstr("parts of a cycle")));
  EXPECT_THAT(WarningsOf(FramesSolo(1, 4096, "wavetable_frame_size = 0")), IsEmpty());
  EXPECT_THAT(WithFrames(HarmonicFrames(257, 16), "wavetable_frame_size = 16"),
              test::FailsWith("257 frames of 16 samples, and 256 are allowed"));
}

}  // namespace
}  // namespace temblor::standard_map
