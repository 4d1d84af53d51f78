#include "audio-node/device/keeper.h"

#include <algorithm>

#include "tests/audio-node/simulated_card.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

class KeeperTest : public testing::Test {
 protected:
  void Tend(std::chrono::milliseconds span) {
    for (const LocalTime end = clock_.Now() + span; clock_.Now() < end; clock_.Advance(100ms)) {
      if (clock_.Now() >= card_.next_callback()) card_.Callback();
      test::Must(keeper_.Tend(request_));
    }
  }

  test::FakeClock clock_;
  SimulatedCard card_{{}, clock_};
  DeviceRequest request_{.channels = 1};
  Keeper keeper_{[this](const DeviceRequest& request) { return card_.Open(request); }, clock_};
};

TEST_F(KeeperTest, ADeviceIsHealthyOnlyWhileFramesLeaveIt) {
  Tend(1s);
  EXPECT_TRUE(keeper_.playing());
  card_.Lose(1h);
  Tend(2s);
  EXPECT_FALSE(keeper_.playing());
  EXPECT_THAT(keeper_.problem(), testing::Optional(testing::HasSubstr("stopped taking sound")));
  Tend(2s);
  EXPECT_TRUE(keeper_.playing());
  EXPECT_EQ(card_.openings(), 2);
}

TEST_F(KeeperTest, ADeviceThatComesAndGoesGetsALineAMinute) {
  testing::internal::CaptureStderr();
  for (int round = 0; round < 100; ++round) {
    card_.Plug();
    Tend(3s);
    card_.Unplug();
    Tend(3s);
  }
  EXPECT_EQ(card_.openings(), 100);
  EXPECT_LE(std::ranges::count(testing::internal::GetCapturedStderr(), '\n'), 10 + 10);
}

TEST_F(KeeperTest, WrongOptionsEndOnlyANodeThatHasNeverPlayed) {
  request_.channels = 9;
  EXPECT_THROW(Tend(1s), std::runtime_error);
  request_.channels = 8;
  Tend(1s);
  request_.channels = 9;
  Tend(1s);
  EXPECT_THAT(keeper_.problem(), testing::Optional(testing::HasSubstr("has 8 outputs")));
}

}  // namespace
}  // namespace temblor::node
