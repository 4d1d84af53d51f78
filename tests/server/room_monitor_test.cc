#include "server/status/room_monitor.h"

#include "server/status/node_registry.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"
#include "tests/support/playing.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::IsEmpty;

class RoomMonitorTest : public testing::Test {
 protected:
  RoomMonitorTest() {
    v1::Hello hello;
    hello.set_name("pi");
    node_ = test::Must(nodes_.Enter(hello, "")).id;
  }

  // The first room is as given, and the second is silent. Gives the alarms' messages at the end.
  std::vector<std::string> Pass(std::chrono::seconds span, float peak,
                                const std::map<std::string, double>& controls = {}) {
    v1::Status status;
    for (int i = 0; i < span.count(); ++i) {
      clock_.Advance(1s);
      report_.clear_levels();
      for (const float level : {peak, 0.0F}) report_.add_levels(level);
      nodes_.Report(node_, report_);
      status.Clear();
      for (const RoomSpec& room : scene_->rooms) {
        v1::PartState& part = *status.add_rooms();
        part.set_name(room.name);
        std::map<std::string, double> values = room.name == "hall" ? controls : decltype(values)();
        values.emplace("open", 1);
        for (const auto& [name, value] : values) {
          v1::PartState::Parameter& parameter = *part.add_parameters();
          parameter.set_name(name);
          parameter.set_value(value);
        }
      }
      nodes_.Describe(*scene_, status);
      rooms_.Observe(status);
    }
    rooms_.Describe(*scene_, status);
    std::vector<std::string> messages;
    for (const v1::Alarm& alarm : status.alarms()) messages.push_back(alarm.message());
    return messages;
  }

  test::FakeClock clock_;
  std::shared_ptr<const Scene> scene_ = test::MakeScene(R"(
      room = [{ name = "hall", ring = 1 }, { name = "cave", ring = 1 }]
      instrument = [{ model = "scratch" }])");
  NodeRegistry nodes_{clock_};
  NodeRegistry::Id node_ = 0;
  v1::NodeReport report_;
  RoomMonitor rooms_{{.by_name = {{"Cave", {.silent = std::nullopt}}}}, clock_};
};

TEST_F(RoomMonitorTest, RestsAreNoAlarmButALongSilenceIs) {
  for (int i = 0; i < 3; ++i) {
    EXPECT_THAT(Pass(299s, 0), IsEmpty());
    EXPECT_THAT(Pass(1s, 0.001), IsEmpty());
  }
  EXPECT_THAT(
      Pass(5min, 0.0003, {{"volume_db", -60}}),
      ElementsAre("Room \"hall\" has been open and silent for 5 min. Its volume is -60 dB."));
  EXPECT_THAT(Pass(1s, 0.001), IsEmpty());
  EXPECT_THAT(rooms_.Undecided(), IsEmpty());
}

TEST_F(RoomMonitorTest, ClosingASilentRoomEndsTheAlarmButMendsNothing) {
  Pass(1s, 0.5);
  EXPECT_THAT(Pass(10h, 0, {{"open", 0}}), IsEmpty());
  EXPECT_THAT(rooms_.Undecided(), IsEmpty());
  EXPECT_THAT(Pass(6min, 0), testing::SizeIs(1));
  EXPECT_THAT(Pass(1s, 0, {{"open", 0}}), IsEmpty());
  EXPECT_THAT(rooms_.Undecided(), testing::Contains(AlarmKey("room_silent", "hall")));
}

TEST_F(RoomMonitorTest, AMuteCountsOnlyWhileTheRoomIsOpen) {
  EXPECT_THAT(Pass(59min, 0, {{"mute", 1}}), IsEmpty());
  EXPECT_THAT(Pass(10h, 0, {{"mute", 1}, {"open", 0}}), IsEmpty());
  EXPECT_THAT(Pass(61s, 0, {{"mute", 1}}),
              ElementsAre("Room \"hall\" has been open and muted for 1 h."));
  EXPECT_THAT(Pass(1s, 0, {{"mute", 1}, {"open", 0}}), IsEmpty());
  EXPECT_THAT(Pass(1s, 0), IsEmpty());
  EXPECT_THAT(rooms_.Undecided(), testing::Contains(AlarmKey("room_muted", "hall")))
      << "it has not sounded yet";
  EXPECT_THAT(Pass(59min, 0, {{"mute", 1}}), IsEmpty());
}

TEST_F(RoomMonitorTest, ANodeThatKeepsDroppingOutHidesNoSilence) {
  for (int i = 0; i < 4; ++i) {
    report_.set_state(v1::NodeReport::NO_DEVICE);
    Pass(5s, 0);
    report_.set_state(v1::NodeReport::LIVE);
    EXPECT_THAT(Pass(90s, 0), testing::SizeIs(i < 3 ? 0 : 1));
  }
}

TEST_F(RoomMonitorTest, ASilenceWithAKnownCauseIsNoSecondAlarm) {
  report_.set_state(v1::NodeReport::NO_DEVICE);
  report_.add_problems("there is no card");
  EXPECT_THAT(Pass(1h, 0), ElementsAre("Node \"pi\" has no sound device. There is no card. No node "
                                       "is playing \"hall\". No node is playing \"cave\"."));
  report_.set_state(v1::NodeReport::JOINING);
  report_.set_problems(0, "it cannot catch up");
  EXPECT_THAT(Pass(6min, 0), ElementsAre("Node \"pi\": it cannot catch up. Room \"hall\" has been "
                                         "open and silent for 6 min."));
}

TEST_F(RoomMonitorTest, ASilenceBesideALostNodeIsPutDownToThat) {
  scene_ = test::MakeScene(R"(
      room = [{ name = "hall", ring = 2, groups = { left = [1], right = [2] } }]
      instrument = [{ model = "scratch" }])");
  nodes_.Leave(node_, /*on_purpose=*/false);
  v1::Hello hello;
  hello.set_name("other");
  hello.set_group("left");
  node_ = test::Must(nodes_.Enter(hello, "")).id;
  EXPECT_THAT(Pass(6min, 0),
              ElementsAre(testing::ContainsRegex("Node \"pi\" was .*\"right\".* silent for 6")));
}

}  // namespace
}  // namespace temblor::server
