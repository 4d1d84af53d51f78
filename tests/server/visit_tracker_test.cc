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
      const bool counted = tracker_.IsNew(sensor_, {At(ms), gateway});
      tracker_.Add(sensor_, {At(ms), gateway}, counted);
      visitors += counted ? 1 : 0;
    }
    return visitors;
  }

  SensorConfig sensor_{.counts_visitors = true, .recover_ms = 2000};
  VisitTracker tracker_;
};

TEST_F(VisitTrackerTest, ASecondGatewaysBacklogAddsOnlyWhatTheFirstMissed) {
  EXPECT_EQ(Fire({60000, 10000, 20000, 22100}), 4);
  EXPECT_EQ(Fire({9980, 20030, 22080, 40000, 60010}, "spare"), 1);
}

}  // namespace
}  // namespace temblor::server
