#include "audio-node/device/device_supervisor.h"

#include <algorithm>

#include "audio-node/device/device_selection.h"
#include "tests/audio-node/simulated_card.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

class DeviceSupervisorTest : public testing::Test {
 protected:
  void Supervise(std::chrono::milliseconds span) {
    for (const LocalTime end = clock_.Now() + span; clock_.Now() < end; clock_.Advance(100ms)) {
      if (clock_.Now() >= card_.next_callback()) card_.Callback();
      test::Must(supervisor_.Supervise(request_));
    }
  }

  test::FakeClock clock_;
  SimulatedCard card_{{}, clock_};
  DeviceRequest request_{.channels = FirstOutputs(1)};
  DeviceSupervisor supervisor_{[this](const DeviceRequest& request) { return card_.Open(request); },
                               clock_};
};

TEST_F(DeviceSupervisorTest, ADeviceIsHealthyOnlyWhileFramesLeaveIt) {
  Supervise(1s);
  EXPECT_TRUE(supervisor_.playing());
  card_.Lose(1h);
  Supervise(2s);
  EXPECT_FALSE(supervisor_.playing());
  EXPECT_THAT(supervisor_.problem(), testing::Optional(testing::HasSubstr("stopped taking sound")));
  Supervise(2s);
  EXPECT_TRUE(supervisor_.playing());
  EXPECT_EQ(card_.openings(), 2);
}

TEST_F(DeviceSupervisorTest, ADeviceThatComesAndGoesGetsALineAMinute) {
  testing::internal::CaptureStderr();
  for (int round = 0; round < 100; ++round) {
    card_.Plug();
    Supervise(3s);
    card_.Unplug();
    Supervise(3s);
  }
  EXPECT_EQ(card_.openings(), 100);
  EXPECT_LE(std::ranges::count(testing::internal::GetCapturedStderr(), '\n'), 10 + 10);
}

TEST_F(DeviceSupervisorTest, WrongOptionsEndOnlyANodeThatHasNeverPlayed) {
  request_.channels = FirstOutputs(9);
  EXPECT_THROW(Supervise(1s), std::runtime_error);
  request_.channels = FirstOutputs(8);
  Supervise(1s);
  request_.channels = FirstOutputs(9);
  Supervise(1s);
  EXPECT_THAT(supervisor_.problem(), testing::Optional(testing::HasSubstr("has 8 outputs")));
}

// Plays on whichever of `cards` a request names, and is always taking frames.
class ChoosingDriver final : public Driver {
 public:
  ChoosingDriver(const std::vector<DeviceInfo>& cards, const DeviceRequest& request)
      : cards_(cards), card_(ChooseDevice(cards, request.options.name, nullptr)) {
    queues_->Open(1, Seconds());
  }

  std::optional<absl::StatusOr<OpenDevice>> Answer() override {
    if (!card_.ok()) return card_.status();
    return OpenDevice{
        .name = card_->name, .rate = 48000, .card_name = card_->name, .card_id = card_->id};
  }
  CallbackQueues& queues() override {
    float frame = 0;
    queues_->Deliver({&frame, 1}, LocalTime(), 0, 0);
    return *queues_;
  }
  bool TwinSeen() const override { return HasTwin(cards_, card_->name); }

 private:
  const std::vector<DeviceInfo>& cards_;
  absl::StatusOr<DeviceInfo> card_;
  std::unique_ptr<CallbackQueues> queues_ = std::make_unique_for_overwrite<CallbackQueues>();
};

class LookAlikeTest : public testing::Test {
 protected:
  // Gives the id of the card that plays by then.
  std::string After(std::chrono::seconds span) {
    for (const LocalTime end = clock_.Now() + span; clock_.Now() < end; clock_.Advance(500ms)) {
      test::Must(supervisor_.Supervise(
          {.options = {.name = "DAC: - (hw:2,0)"}, .channels = FirstOutputs(1)}));
    }
    return supervisor_.playing() ? supervisor_.playing()->card_id : "none";
  }

  test::FakeClock clock_;
  std::vector<DeviceInfo> cards_ = {{.name = "DAC: - (hw:1,0)", .id = "alike", .card = 1}};
  DeviceSupervisor supervisor_{[this](const DeviceRequest& request) {
                                 return std::make_unique<ChoosingDriver>(cards_, request);
                               },
                               clock_};
};

TEST_F(LookAlikeTest, AnIdleOnePlaysAfterHalfAMinuteAndOnlyUntilTheNamedOneComes) {
  EXPECT_EQ(After(28s), "none");
  EXPECT_EQ(After(8s), "alike");
  EXPECT_THAT(supervisor_.WrongCardWarning(),
              testing::Optional(testing::HasSubstr("may be its twin")));
  cards_.push_back({.name = "DAC: - (hw:2,0)", .id = "own", .card = 2});
  EXPECT_EQ(After(5s), "own");
}

TEST_F(LookAlikeTest, OneThatAnotherNodeRestartsOnIsNotTaken) {
  for (int restart = 0; restart < 10; ++restart) {
    cards_[0].holder.reset();
    EXPECT_EQ(After(20s), "none");
    cards_[0].holder = "another node";
    EXPECT_EQ(After(20s), "none");
  }
}

}  // namespace
}  // namespace temblor::node
