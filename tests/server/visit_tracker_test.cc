#include "server/installation/visit_tracker.h"

#include <gtest/gtest.h>

namespace temblor::server {
namespace {

class VisitTrackerTest : public testing::Test {
 protected:
  static LocalTime At(int ms) { return LocalTime(std::chrono::milliseconds(ms)); }

  // How many of these firings are new visitors.
  int Fire(const std::vector<int>& times_ms, const std::string& gateway = "door") {
    int visitors = 0;
    for (const int ms : times_ms) {
      visitors += tracker_.IsNew(sensor_, {At(ms), gateway}) ? 1 : 0;
      tracker_.Add(sensor_, {At(ms), gateway});
    }
    return visitors;
  }

  SensorConfig sensor_{.counts_visitors = true, .recover_ms = 2000, .repeat = true};
  VisitTracker tracker_;
};

TEST_F(VisitTrackerTest, SomeoneWhoStaysCountsOnceAlsoWithASlowBoard) {
  EXPECT_EQ(Fire({0, 2050, 4100, 7100, 9100}), 1);
  EXPECT_EQ(Fire({12400, 14400}), 1);
}

TEST_F(VisitTrackerTest, WithoutRepeatEachFiringIsAVisitor) {
  sensor_.repeat = false;
  EXPECT_EQ(Fire({0, 2050, 4100}), 3);
}

TEST_F(VisitTrackerTest, AGapInAQueuePartsTwoVisitorsAndALostPingDoesNot) {
  EXPECT_EQ(Fire({0}), 1);
  tracker_.Read(400, At(900));
  tracker_.Read(80, At(1100));
  tracker_.Read(400, At(1500));
  tracker_.Read(80, At(1900));
  EXPECT_EQ(Fire({2050}), 0);
  tracker_.Read(400, At(2500));
  tracker_.Read(399, At(2800));
  tracker_.Read(80, At(3100));
  EXPECT_EQ(Fire({4100, 6150}), 1);
  // The near reading may come after the event that it causes.
  tracker_.Read(400, At(7000));
  EXPECT_EQ(Fire({8200}), 1);
}

TEST_F(VisitTrackerTest, ASecondGatewaysBacklogAddsOnlyWhatTheFirstMissed) {
  EXPECT_EQ(Fire({60000, 10000, 20000, 22100}), 3);
  EXPECT_EQ(Fire({9980, 20030, 22080, 40000, 60010}, "spare"), 1);
}

}  // namespace
}  // namespace temblor::server
