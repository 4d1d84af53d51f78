#include "sensor-gateway/sensing/presence.h"

#include <random>

#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::gateway {
namespace {

using namespace std::chrono_literals;

struct Doorway {
  // How often these readings fire.
  int Read(Echo echo, int times, std::chrono::milliseconds apart = 60ms) {
    int fired = 0;
    for (int i = 0; i < times; ++i) fired += presence.Observe(sensor, echo, now += apart) ? 1 : 0;
    return fired;
  }

  SensorConfig sensor;
  Presence presence;
  LocalTime now = LocalTime(100h);
};

TEST(Presence, FiresOnTheSecondReadingAndOncePerVisit) {
  Doorway door;
  EXPECT_EQ(door.Read(300, 10) + door.Read(87, 1), 0);
  EXPECT_EQ(door.Read(87, 1), 1);
  EXPECT_EQ(door.Read(87, 1000), 0);
}

TEST(Presence, ConfirmationIsSettable) {
  for (const int confirm : {1, 5}) {
    Doorway door{.sensor = {.confirm = confirm}};
    EXPECT_EQ(door.Read(87, confirm - 1), 0);
    EXPECT_EQ(door.Read(87, 1), 1);
  }
}

TEST(Presence, IgnoresLoneSpikesAndWhatIsBeyondTheThreshold) {
  Doorway door;
  for (int i = 0; i < 50; ++i) EXPECT_EQ(door.Read(30, 1) + door.Read(Echo(), 1), 0);
  EXPECT_EQ(door.Read(150, 100), 0);
}

TEST(Presence, ASecondVisitorCountsOnlyAfterTheRecoveryTime) {
  Doorway door;
  EXPECT_EQ(door.Read(87, 3) + door.Read(300, 12), 1);
  EXPECT_EQ(door.Read(87, 3) + door.Read(300, 20), 0);
  EXPECT_EQ(door.Read(87, 3), 1);
}

TEST(Presence, OnlyTheFirstFiringOfAVisitIsNoRepeat) {
  Doorway door{.sensor = {.repeat = true}};
  const auto fire = [&] {
    while (door.Read(87, 1) == 0) continue;
    return door.presence.repeating();
  };
  EXPECT_FALSE(fire());
  door.Read(Echo(), 3);
  EXPECT_TRUE(fire());
  door.Read(300, 12);
  EXPECT_FALSE(fire()) << "the next in the queue came while the sensor was recovering";
}

TEST(Presence, LostPingsAndSwayingDoNotMakeANewVisitor) {
  Doorway door;
  EXPECT_EQ(door.Read(149, 50), 1);
  EXPECT_EQ(door.Read(Echo(), 5) + door.Read(149, 50) + door.Read(152, 50) + door.Read(149, 50), 0);
}

TEST(Presence, SilenceEndsAVisitOnlyForABoardThatSendsNothingElse) {
  Doorway terse;
  EXPECT_EQ(terse.Read(87, 2) + terse.Read(87, 1, 3s) + terse.Read(87, 1), 2);

  Doorway talkative;
  EXPECT_EQ(talkative.Read(87, 2) + talkative.Read(300, 50) + talkative.Read(87, 2), 2);
  EXPECT_EQ(talkative.Read(87, 1, 3s) + talkative.Read(87, 5), 0);
}

TEST(Presence, ReadingsFarApartDoNotConfirmEachOther) { EXPECT_EQ(Doorway().Read(87, 10, 6s), 0); }

TEST(Presence, RepeatsIfAskedUntilItSeemsBlocked) {
  Doorway door{.sensor = {.repeat = true, .stuck_ms = 9000}};
  EXPECT_EQ(door.Read(87, 1000), 5);
  EXPECT_TRUE(door.presence.Blocked(door.sensor, door.now));
  EXPECT_EQ(door.Read(300, 20) + door.Read(87, 2), 1);
}

// Elmer's 6.2: the trigger is inactive only while it recovers.
TEST(Presence, AVisitorWhoStaysFiresAfterEachRecoveryFromFormat2On) {
  const auto events_in_9_s = [](const SceneSource& source) {
    return Doorway{.sensor = test::Must(ReadSensorConfigs(source)).at(0)}.Read(87, 150);
  };
  EXPECT_EQ(events_in_9_s(test::MakeScene("quicksand")->source), 5);
  EXPECT_EQ(events_in_9_s({.text = "format = 2\nsensor = { name = 'a', repeat = false }"}), 1);
  EXPECT_EQ(events_in_9_s({.text = "sensor = { name = 'a' }"}), 1);
}

TEST(Presence, AStreamOfVisitorsIsNoBlockageWhenTheBoardIsQuietBetweenThem) {
  for (const int far_readings : {0, 1, 2}) {
    Doorway door{.sensor = {.stale_ms = 360000}};
    int fired = 0;
    for (int visitor = 0; visitor < 100; ++visitor) {
      fired += door.Read(87, 1, 20s) + door.Read(87, 3) + door.Read(300, far_readings);
    }
    EXPECT_EQ(fired, 100) << far_readings;
  }
}

TEST(Presence, NorIsItWhenTheBoardSendsOnlyChanges) {
  Doorway door{.sensor = {.stale_ms = 360000, .confirm = 1}};
  for (int i = 0; i < 100; ++i) ASSERT_EQ(door.Read(87, 1, 20s) + door.Read(300, 1, 200ms), 1) << i;
}

TEST(Presence, ASlowBoardThatIsCoveredSeemsBlocked) {
  Doorway door{.sensor = {.stale_ms = 360000, .confirm = 1}};
  door.Read(5, 30, 10s);
  EXPECT_EQ(door.Read(5, 100, 10s), 0);
  EXPECT_TRUE(door.presence.Blocked(door.sensor, door.now));
}

// An hour of pings at a wall 3 m away. One in 20 is lost, and one in 100 is a spike at any
// distance. Every 36 s someone walks up, stays for 0.6 to 6 s and leaves, and swallows one ping
// in 10.
struct NoisyHour {
  explicit NoisyHour(int seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
      return low + (high - low) * random() / 0x1p32;
    };
    Doorway door;
    for (int visitor = 0; visitor < 100; ++visitor) {
      const int arrives = static_cast<int>(between(100, 400));
      const int leaves = arrives + static_cast<int>(between(10, 100));
      const double distance = between(30, 130);
      int fired = 0;
      for (int ping = 0; ping < 600; ++ping) {
        const bool there = ping >= arrives && ping < leaves;
        Echo echo = there ? distance + std::max(0, 3 - (ping - arrives)) * 6 + between(-3, 3)
                          : 300 + between(-2, 2);
        if (between(0, 1) < (there ? 0.1 : 0.05)) echo.reset();
        if (between(0, 1) < 0.01) echo = between(2, 400);
        (there ? fired : false_events) += door.Read(echo, 1);
      }
      missed += fired == 0 ? 1 : 0;
      false_events += std::max(fired - 1, 0);
    }
  }

  int missed = 0;
  int false_events = 0;
};

TEST(Presence, CountsAHundredVisitorsInANoisyHour) {
  const NoisyHour hour(0);
  EXPECT_EQ(hour.missed, 0);
  EXPECT_EQ(hour.false_events, 0);
}

// That hour was no lucky one.
TEST(Presence, RarelyErrsInAThousandNoisyHours) {
  int missed = 0;
  int false_events = 0;
  for (int seed = 0; seed < 1000; ++seed) {
    const NoisyHour hour(seed);
    missed += hour.missed;
    false_events += hour.false_events;
  }
  EXPECT_LE(missed, 17);
  EXPECT_LE(false_events, 21);
}

}  // namespace
}  // namespace temblor::gateway
