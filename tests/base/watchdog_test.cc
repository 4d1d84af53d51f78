#include "base/watchdog.h"

#include <optional>

#include <gmock/gmock.h>

namespace temblor {
namespace {

TEST(Watchdog, IsFedOnlyWhenEveryLoopHasTurnedAgain) {
  Watchdog watchdog;
  EXPECT_FALSE(watchdog.Advanced());
  Heartbeat first("first", watchdog);
  std::optional<Heartbeat> second(std::in_place, "second", watchdog);
  first.Beat();
  EXPECT_FALSE(watchdog.Advanced());
  EXPECT_THAT(watchdog.Stalled(), testing::ElementsAre("second"));
  second->Beat();
  EXPECT_TRUE(watchdog.Advanced());
  EXPECT_FALSE(watchdog.Advanced());

  second.reset();
  first.Beat();
  EXPECT_TRUE(watchdog.Advanced());
}

}  // namespace
}  // namespace temblor
