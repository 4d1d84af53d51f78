#include "engine/models/standard-map/analysis.h"

#include <cmath>
#include <numbers>

#include "tests/engine/signal/listening.h"

namespace temblor::standard_map {
namespace {

using std::numbers::pi;

Experiment AtKick(double k) { return {k, kSampleRate, 100000}; }

// The complete elliptic integral of the first kind, by the arithmetic-geometric mean.
double EllipticK(double modulus) {
  double a = 1;
  double b = std::sqrt(1 - modulus * modulus);
  for (int i = 0; i < 10; ++i) b = std::sqrt(std::exchange(a, (a + b) / 2) * b);
  return pi / (2 * a);
}

TEST(OrbitAnalysis, WithoutAKickEveryOrbitRotatesAtItsFrequency) {
  for (const double p : {0.01, -0.3, 0.5}) {
    const Analysis found = AtKick(0).Analyze({0.2, p});
    EXPECT_EQ(found.kind, OrbitKind::kRotating);
    EXPECT_NEAR(found.pitch_hz, std::abs(p) * kSampleRate / 2, 1e-6);
    EXPECT_NEAR(found.lyapunov, 0, 2e-4);
  }
}

TEST(OrbitAnalysis, AWeakKickGivesThePitchesOfAPendulum) {
  constexpr double kKick = 0.001;
  const double small_swing_hz = std::sqrt(kKick) / (2 * pi) * kSampleRate;
  const double escape_p = 2 * std::sqrt(kKick) / pi;

  const Analysis swinging = AtKick(kKick).Analyze({-1, 0.8 * escape_p});
  EXPECT_EQ(swinging.kind, OrbitKind::kIsland);
  EXPECT_NEAR(swinging.pitch_hz, small_swing_hz * pi / (2 * EllipticK(0.8)), 0.1);

  const Analysis circling = AtKick(kKick).Analyze({-1, escape_p / 0.8});
  EXPECT_EQ(circling.kind, OrbitKind::kRotating);
  EXPECT_NEAR(circling.pitch_hz, small_swing_hz * pi / (0.8 * EllipticK(0.8)), 0.1);
}

TEST(OrbitAnalysis, TheMiddleOfTheMainIslandSwingsAsTheLinearMapDoes) {
  const Analysis found = AtKick(1.5).Analyze({-1, 0.001});
  EXPECT_EQ(found.kind, OrbitKind::kIsland);
  EXPECT_NEAR(found.pitch_hz, std::acos(1 - 1.5 / 2) / (2 * pi) * kSampleRate, 1);
}

TEST(OrbitAnalysis, AChainOfIslandsSoundsAtItsResonance) {
  const Analysis found = AtKick(0.8).Analyze({0.02, 0.99});
  EXPECT_EQ(found.kind, OrbitKind::kIsland);
  EXPECT_NEAR(found.pitch_hz, kSampleRate / 2.0, 0.1);
}

TEST(OrbitAnalysis, AStrongKickHasChirikovsExponent) {
  for (const double k : {10.0, 50.0, 2000.0}) {
    const Analysis found = AtKick(k).Analyze({0.2, 0.3});
    EXPECT_EQ(found.kind, OrbitKind::kChaotic);
    EXPECT_NEAR(found.lyapunov, std::log(k / 2), 0.03);
  }
}

TEST(OrbitAnalysis, APendulumAtRestHasNoPitch) {
  EXPECT_EQ(AtKick(0.5).Analyze({-1, 0}).pitch_hz, 0);
  EXPECT_EQ(AtKick(0.5).Analyze({0, 0}).pitch_hz, 0);
}

TEST(OrbitAnalysis, AStartThatItFindsSoundsAtThePitch) {
  for (const auto& [k, hz] : {std::pair{0.002, 440.0}, {0.5, 5000.0}}) {
    const Orbit start = test::Must(AtKick(k).FindPitch(hz, 0)).start;
    test::Solo solo("standard-map", absl::StrCat("k = ", k, "\nx0 = ", FormatNumber(start.x()),
                                                 "\np0 = ", FormatNumber(start.p())));
    EXPECT_NEAR(solo.Settled().PeakHz(), hz, hz * 0.0012);
  }
}

TEST(OrbitAnalysis, SaysSoWhenAPitchIsNotToBeHad) {
  EXPECT_THAT(AtKick(50).FindPitch(5000, 0), test::FailsWith("no regular orbit of 5000 Hz"));
}

}  // namespace
}  // namespace temblor::standard_map
