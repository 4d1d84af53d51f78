// What becomes of the stated pitch as K changes.
#include "tests/engine/signal/listening.h"

namespace temblor::standard_map {
namespace {

test::Solo InFormat(int format, string_view settings) {
  return test::Solo(test::MakeScene(
      absl::StrCat("format = ", format, "\n", test::SoloText("standard-map", settings))));
}

double PitchAfterKick(test::Solo solo, string_view k) {
  solo.Play(50);
  solo.Set(absl::StrCat("k=", k));
  solo.Play(137);
  solo.Set("k=0");
  return solo.Settled().PeakHz();
}

TEST(StandardMapPitch, IsAsStatedWheneverTheKickEnds) {
  for (const char* k : {"0.0004", "0.3", "2", "900"}) {
    EXPECT_NEAR(PitchAfterKick(InFormat(2, "k = 0\nfrequency_hz = 333"), k), 333, 0.05) << k;
    EXPECT_NEAR(PitchAfterKick(InFormat(2, "k = 5\np0 = 0.05\nx0 = 0.9"), k), 1200, 0.05) << k;
  }
}

TEST(StandardMapPitch, WandersIfAskedAndInFormat1) {
  const double wandered = PitchAfterKick(InFormat(1, "k = 0"), "2");
  EXPECT_GT(std::abs(wandered - 440), 100);
  EXPECT_EQ(PitchAfterKick(InFormat(2, "k = 0\nwander = true"), "2"), wandered);
  EXPECT_NEAR(PitchAfterKick(InFormat(1, "k = 0\nwander = false"), "2"), 440, 0.05);
}

TEST(StandardMapPitch, ComesBackAsTheWanderingIsSwitchedOff) {
  test::Solo solo = InFormat(1, "k = 2");
  solo.Play(100);
  solo.Set("k=0");
  solo.Play(10);
  solo.Set("wander=false");
  EXPECT_NEAR(solo.Settled().PeakHz(), 440, 0.05);
}

TEST(StandardMapPitch, UnderAWeakKickDoesNotDependOnWhatCameBefore) {
  test::Solo solo = InFormat(2, "k = 3");
  solo.Play(100);
  solo.Set("k=0.002");
  EXPECT_NEAR(solo.Settled().PeakHz(), InFormat(2, "k = 0.002").Settled().PeakHz(), 0.5);
}

TEST(StandardMapPitch, AStrongKickThatMovesOnEveryTickIsStillNoise) {
  test::Solo solo = InFormat(2, "k = 4");
  std::vector<float> heard;
  for (int tick = 0; tick < 500; ++tick) {
    solo.Set(absl::StrCat("k=", 4 + tick * 1e-4));
    for (const float sample : solo.Play(1)) heard.push_back(sample);
  }
  const test::Spectrum spectrum(heard);
  EXPECT_LT(spectrum.PeakDb(), spectrum.BandDb(20, 24000) - 20);
}

TEST(StandardMapPitch, IsHeldWhileAWeakKickBrightensTheTone) {
  test::Solo solo = InFormat(2, "k = 0.000002\nfrequency_hz = 90\nx0 = 0.6\nhold_pitch = true");
  double second_harmonic_db = -200;
  for (const char* change : {"level=1", "k=0.00003", "k=0.0003"}) {
    solo.Set(change);
    const test::Spectrum spectrum = solo.Settled(1000);
    EXPECT_NEAR(spectrum.PeakHz(45, 135), 90, 0.1) << change;
    const double now_db = spectrum.PeakDb(170, 190) - spectrum.PeakDb(80, 100);
    EXPECT_GT(now_db, second_harmonic_db + 6) << change;
    second_harmonic_db = now_db;
    test::ExpectJoinerAgrees(solo, 5);
  }
}

TEST(StandardMapPitch, TheDroneOfTheGalleryPlaysAsWritten) {
  const auto scene = test::MakeScene("gallery", {"web.gain_db=-120", "pendulum.voices=1"});
  Engine engine = test::Must(Engine::Start(scene));
  for (int tick = 0; tick < 3000; ++tick) engine.Advance();
  const int front_of_court = 9;
  const std::vector<float> heard = test::Record(engine, Ticks(1000))[front_of_court];
  EXPECT_NEAR(test::Spectrum(heard).PeakHz(30, 120), 70, 0.2);
}

}  // namespace
}  // namespace temblor::standard_map
