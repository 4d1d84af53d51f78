// A whole node against simulated clocks. tests/bench/timing/simulation.cc runs the same for a day.
#include <gmock/gmock.h>

#include "tests/audio-node/simulation.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr double kOneSampleUs = 21;

void ExpectUnbroken(const OutputAnalyser::Result& heard, double most_error_us) {
  EXPECT_EQ(heard.missing.count(), 0);
  EXPECT_FALSE(heard.clicked()) << heard.largest_discontinuity;
  EXPECT_LT(heard.ErrorUs(1), most_error_us);
}

TEST(Timing, IsWithinASampleOnAQuietNetworkAtAnyRate) {
  for (const int rate : {44100, 48000, 88200, 96000}) {
    SCOPED_TRACE(rate);
    Simulation node({.rate = rate, .card_ppm = 30});
    EXPECT_FALSE(node.Run(5s).clicked());
    ExpectUnbroken(node.Run(3s), kOneSampleUs);
    EXPECT_EQ(node.report().state, Report::State::kLive);
    EXPECT_EQ(node.report().underruns, 0);
  }
}

TEST(Timing, IsWithinAMillisecondFiveSecondsAfterJoiningInHardConditions) {
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Simulation node(HardConditions(seed % 4 < 2 ? 200 : -200, seed));
    node.Run(5s);
    ExpectUnbroken(node.Run(2s), 1000);
  }
}

TEST(Timing, SettlesInHardConditionsAndKnowsItsOwnDrift) {
  Simulation node(HardConditions(-200));
  node.Run(30s);
  ExpectUnbroken(node.Run(60s), 250);
  EXPECT_NEAR(node.report().drift_ppm, -200, 5);
  EXPECT_LT(node.report().sync_error, 250us);
  EXPECT_EQ(node.report().underruns, 0);
  EXPECT_EQ(node.report().state_mismatches, 0);
}

TEST(Timing, FollowsFiveHundredPartsPerMillionAndRaisesAnAlarmBeyond) {
  for (const double ppm : {-500, 500, -700, 700}) {
    SCOPED_TRACE(ppm);
    Simulation node({.card_ppm = ppm});
    node.Run(5s);
    ExpectUnbroken(node.Run(8s), kOneSampleUs);
    if (std::abs(ppm) == 500) {
      EXPECT_THAT(node.report().problems, IsEmpty());
    } else {
      EXPECT_THAT(node.report().problems, ElementsAre(HasSubstr("more than 500 ppm")));
    }
  }
}

TEST(Timing, FollowingDriftAddsNothingAboveMinusNinetyDecibels) {
  for (const double hz : {1000, 10000}) {
    Conditions conditions = HardConditions(200);
    conditions.rate = 44100;
    conditions.tone_hz = hz;
    EXPECT_LT(WorstNoiseDb(conditions, 3), -90) << hz;
  }
}

TEST(Timing, NeedsNoSensibleTimestampsFromTheDriver) {
  using enum Conditions::Timestamps;
  for (const Conditions::Timestamps timestamps : {kZero, kJittery, kWrapping}) {
    Simulation node({.card_ppm = 50, .timestamps = timestamps});
    node.Run(5s);
    ExpectUnbroken(node.Run(3s), kOneSampleUs);
  }
}

TEST(Timing, IgnoresTheTimeOfDay) {
  Simulation node({});
  node.Run(4s);
  for (const auto step : {1h, -2h}) {
    node.clock().StepWallTime(step);
    ExpectUnbroken(node.Run(1s), kOneSampleUs);
  }
}

TEST(Timing, ASmallTrimIsReachedUnheard) {
  Simulation node({});
  node.Run(2s);
  node.server().Send(Trim{3ms});
  ExpectUnbroken(node.Run(6s), 3100);
  EXPECT_NEAR(node.Run(100ms).late_us.back(), -3000, kOneSampleUs);
}

TEST(Timing, ALargeTrimIsReachedAtOnceByADip) {
  // Whole cycles of the tone, and 2 ms more.
  for (const auto trim : {322ms, -318ms}) {
    Simulation node({});
    node.Run(4s);
    node.server().Send(Trim{trim});
    const OutputAnalyser::Result heard = node.Run(3s);
    EXPECT_FALSE(heard.clicked());
    EXPECT_LT(heard.missing, 200ms);
    EXPECT_NEAR(heard.late_us.back(), -2000, kOneSampleUs);
    EXPECT_EQ(node.report().underruns, 0);
  }
}

TEST(Timing, HearsInputsInTimeWithALeadOfThirtyMilliseconds) {
  Simulation node({.overrides = {"lead_ms=30"}, .period = 128, .lateness = 1ms});
  node.Run(3s);
  ExpectUnbroken(node.Run(2s), 100);
  node.server().Submit(test::SetAt(*node.scene(), 0, "tone.level=0").input);
  const std::vector<float> sound = node.Record(50ms);
  // Had the input come too late, the tone would last until a crossfade.
  EXPECT_LT(test::PeakDb(node.Record(11ms)), test::PeakDb(sound) - 1);
  EXPECT_EQ(node.report().underruns, 0);
}

TEST(Timing, TheDefaultLeadIsEnoughForJacksDefaultBuffer) {
  Simulation node({.period = 1024, .periods = 2, .lateness = 2ms});
  node.Run(5s);
  ExpectUnbroken(node.Run(12s), 250);
  EXPECT_THAT(node.report().problems, IsEmpty());
  node.server().CutLink();
  ExpectUnbroken(node.Run(5s), 250);
  EXPECT_EQ(node.report().underruns, 0);
}

TEST(Timing, ABufferLongerThanTheLeadPlaysWithoutGapsAndIsReported) {
  for (const int period : {1536, 2048, 4096, 8192}) {
    SCOPED_TRACE(period);
    Simulation node({.period = period, .periods = 2, .lateness = 2ms});
    node.Run(8s);
    ExpectUnbroken(node.Run(8s), 1000);
    EXPECT_THAT(node.report().problems, ElementsAre(HasSubstr("a smaller buffer")));
    EXPECT_EQ(node.report().underruns, 0);
  }
}

TEST(Coasting, NothingIsHeardOfALostLink) {
  Simulation node({.server_ppm = 40, .card_ppm = -80});
  node.Run(15s);
  node.server().CutLink();
  ExpectUnbroken(node.Run(30s), 100);
  EXPECT_EQ(node.report().state, Report::State::kCoasting);
  node.server().RestoreLink();
  ExpectUnbroken(node.Run(2s), 100);
  EXPECT_EQ(node.report().state, Report::State::kLive);
  EXPECT_EQ(node.report().state_mismatches, 0);
}

TEST(Coasting, HoldsTheRateThatHalfAMinuteOfACongestedLinkGave) {
  OutputAnalyser::Result joins;
  for (int seed = 0; seed < 5; ++seed) {
    Simulation node(CongestedConditions(seed));
    node.Run(30s);
    node.server().CutLink();
    const OutputAnalyser::Result heard = node.Run(20s);
    ExpectUnbroken(heard, 2000);
    joins.late_us.push_back(heard.ErrorUs(0.5));
  }
  // At the node's own rate it would be 1,250 µs.
  EXPECT_LT(joins.ErrorUs(0.5), 500);
}

TEST(Coasting, AMissedInputIsCrossfadedTo) {
  Simulation node({});
  node.Run(2s);
  node.server().CutLink();
  node.server().Submit(test::SetAt(*node.scene(), 0, "tone.frequency_hz=110").input);
  ExpectUnbroken(node.Run(2s), 100);
  node.server().RestoreLink();
  EXPECT_FALSE(node.Run(1s).clicked());
  EXPECT_NEAR(test::Spectrum(node.Record(1s)).PeakHz(), 110, 1);
  EXPECT_EQ(node.report().state_mismatches, 0);
}

TEST(Coasting, SaysWhenTheLeadIsTooShortForTheNetwork) {
  Simulation node({.least_delay = 90ms, .most_delay = 91ms});
  node.Run(8s);
  ExpectUnbroken(node.Run(8s), 1000);
  EXPECT_THAT(node.report().problems, ElementsAre(HasSubstr("Raise the scene's lead_ms")));
}

TEST(Sessions, OneFadesOutAndTheNextFadesIn) {
  Simulation node({});
  node.Run(2s);
  node.server().EndSession();
  EXPECT_FALSE(node.Run(1s).clicked());
  EXPECT_THAT(node.Record(100ms), testing::Each(0));
  node.server().StartSession();
  EXPECT_FALSE(node.Run(1s).clicked());
  ExpectUnbroken(node.Run(1s), 100);
}

TEST(Sessions, StoppingANodeFadesItOut) {
  Simulation node({});
  node.Run(1s);
  node.Stop();
  EXPECT_FALSE(node.finished());
  EXPECT_FALSE(node.Run(300ms).clicked());
  EXPECT_TRUE(node.finished());
}

TEST(Device, IsWaitedFor) {
  Simulation node({});
  node.card().Unplug();
  node.Run(3s);
  EXPECT_EQ(node.report().state, Report::State::kNoDevice);
  EXPECT_THAT(node.report().problems, ElementsAre(HasSubstr("no sound device")));
  node.card().Plug();
  node.Run(3s);
  ExpectUnbroken(node.Run(1s), 100);
  EXPECT_THAT(node.report().problems, IsEmpty());
}

TEST(Device, SoundsAgainInTimeAfterAPowerCycleWithNoServerToAsk) {
  Simulation node({.card_ppm = 100});
  node.Run(12s);
  node.server().CutLink();
  node.card().Unplug();
  node.Run(4s);
  EXPECT_EQ(node.report().state, Report::State::kNoDevice);
  node.card().Plug();
  node.Run(3s);
  ExpectUnbroken(node.Run(1s), 100);
}

TEST(Device, AnXrunIsCountedAndMadeUpFor) {
  for (const auto jump : {25ms, -4ms}) {
    Simulation node({});
    node.Run(3s);
    node.card().Lose(jump);
    node.Run(1500ms);
    ExpectUnbroken(node.Run(1s), 100);
    EXPECT_EQ(node.report().underruns, 1);
  }
}

TEST(Device, AStarvedRenderThreadCountsAnUnderrunAndComesBackInTime) {
  Simulation node({});
  node.Run(3s);
  node.Starve(40ms);
  ExpectUnbroken(node.Run(1s), 100);
  node.Starve(300ms);
  EXPECT_LT(node.Run(1s).missing, 400ms);
  ExpectUnbroken(node.Run(1s), 100);
  EXPECT_EQ(node.report().underruns, 1);
}

TEST(Device, PlaysOnTheOutputsAskedFor) {
  Simulation node({.device = {.outputs = {2}}});
  node.Run(1s);
  EXPECT_THAT(node.Record(100ms, 1), testing::Each(0));
  EXPECT_GT(test::PeakDb(node.Record(100ms, 2)), -30);
}

TEST(Device, FoldsTheSpeakersDownToFit) {
  Simulation node({.speakers = 12, .device = {.outputs = {0}, .fit = true}});
  node.Run(1s);
  EXPECT_GT(test::PeakDb(node.Record(100ms)), -30);
  node.Run(1s);
  EXPECT_EQ(node.report().levels.size(), 12);
}

}  // namespace
}  // namespace temblor::node
