#include "server/status/node_registry.h"

#include <chrono>

#include "proto/node_problems.h"
#include "server/status/alarm.h"
#include "server/status/metrics.h"
#include "server/status/sensor_registry.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"
#include "tests/support/playing.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class NodeRegistryTest : public testing::Test {
 protected:
  NodeRegistry::Entry Enter(const std::string& name, const std::string& instance,
                            const std::string& group = "") {
    v1::Hello hello;
    hello.set_name(name);
    hello.set_instance(instance);
    hello.set_group(group);
    clock_.Advance(1ms);
    return test::Must(nodes_.Enter(hello, "192.0.2.1:" + instance));
  }
  void Report(NodeRegistry::Id id, v1::NodeReport::State state = v1::NodeReport::LIVE) {
    report_.set_state(state);
    clock_.Advance(1ms);
    nodes_.Report(id, report_);
  }
  v1::Status Status() const {
    v1::Status status;
    nodes_.Describe(*scene_, status);
    sensors_.Describe(*scene_, status);
    return status;
  }
  std::vector<std::string> Alarms() const {
    const v1::Status status = Status();
    std::vector<std::string> alarms;
    for (const v1::Alarm& alarm : status.alarms()) {
      alarms.push_back(alarm.kind() + " " + alarm.subject());
      for (const v1::Alarm& effect : alarm.effects())
        alarms.back() += ", so " + effect.kind() + " " + effect.subject();
    }
    return alarms;
  }

  test::FakeClock clock_;
  const std::shared_ptr<const Scene> scene_ = test::MakeScene(R"(
      room = [{ name = "hall", ring = 4, groups = { front = [1, 2], back = [3, 4] } }]
      instrument = [{ model = "frenkel-kontorova" }]
      sensor = [{ name = "door", kind = "distance" }])");
  NodeRegistry nodes_{clock_};
  SensorRegistry sensors_{clock_};
  v1::NodeReport report_;
};

TEST_F(NodeRegistryTest, AGroupIsPlayedOnlyByANodeThatIsHeardAndHasADevice) {
  const NodeRegistry::Id front = Enter("a", "1", "front").id;
  EXPECT_THAT(Alarms(), ElementsAre("group_unplayed back"));
  const NodeRegistry::Id all = Enter("b", "2").id;
  EXPECT_THAT(Alarms(), IsEmpty());
  Report(all, v1::NodeReport::NO_DEVICE);
  EXPECT_THAT(Alarms(), ElementsAre("node_no_device b, so group_unplayed back"));
  clock_.Advance(kNodeSilence);
  Report(all);
  EXPECT_THAT(Alarms(), ElementsAre("node_gone a"));
  nodes_.Leave(front, /*on_purpose=*/true);
  EXPECT_THAT(Alarms(), IsEmpty());
}

TEST_F(NodeRegistryTest, APublishedValueGoesStaleInItsOwnTime) {
  const auto scene = test::MakeScene(R"(
      instrument = [{ model = "frenkel-kontorova" }]
      sensor = [{ name = "air", kind = "value", stale_ms = 60000 }])");
  sensors_.Show("air", 0.5, /*fired=*/false);
  for (const auto state : {v1::SensorHealth::LIVE, v1::SensorHealth::STALE}) {
    clock_.Advance(50s);
    v1::Status status;
    sensors_.Describe(*scene, status);
    EXPECT_EQ(status.sensors(0).state(), state);
  }
}

TEST_F(NodeRegistryTest, ALostNodeIsMissedUntilItReturnsOrItsSpeakersHaveLongBeenPlayed) {
  const auto after = [&](auto span) {
    clock_.Advance(span);
    nodes_.ForgetUnneeded(Status());
    return Alarms();
  };
  nodes_.Leave(Enter("pi", "1", "front").id, /*on_purpose=*/false);
  nodes_.Leave(Enter("laptop", "2", "elsewhere").id, /*on_purpose=*/false);
  const char* const missed = "node_gone pi, so group_unplayed front";
  EXPECT_THAT(after(kNodeRemembered - 1min),
              ElementsAre("node_gone laptop", missed, "group_unplayed back"));
  EXPECT_THAT(after(24h), ElementsAre(missed, "group_unplayed back"));
  nodes_.Leave(Enter("pi", "3").id, /*on_purpose=*/false);
  EXPECT_THAT(after(24h),
              ElementsAre("node_gone pi, so group_unplayed front, so group_unplayed back"));
  nodes_.Leave(Enter("twin", "5", "back").id, /*on_purpose=*/false);
  EXPECT_THAT(after(24h), testing::SizeIs(2));
  Enter("spare", "4");
  EXPECT_THAT(after(0s), IsEmpty());
}

TEST_F(NodeRegistryTest, LateBlocksAreOneAlarmAndNoneIfTheServerIsBehind) {
  report_.add_problems(absl::StrCat(kLateBlocksProblem, ", and so on"));
  Report(Enter("a", "1").id, v1::NodeReport::COASTING);
  Report(Enter("b", "2").id, v1::NodeReport::LIVE);
  EXPECT_THAT(Alarms(), ElementsAre("node_coasting a, so node_problem a",
                                    "node_coasting b, so node_problem b"));
  v1::Status status = Status();
  RaiseAlarm(status, "server_behind", "", "The server is behind.");
  Subsume(status, "server_behind", {"node_coasting"});
  ASSERT_EQ(status.alarms_size(), 1);
  EXPECT_THAT(FormatMetrics(status, *scene_),
              testing::AllOf(HasSubstr("temblor_alarms 1\n"),
                             HasSubstr(R"(temblor_alarm{kind="node_problem",subject="b"} 1)")));
}

TEST_F(NodeRegistryTest, AStaleConnectionIsReplacedButANamesakeIsReported) {
  const NodeRegistry::Id stale = Enter("pi", "1").id;
  const NodeRegistry::Entry again = Enter("pi", "1");
  EXPECT_EQ(again.replaces, stale);
  nodes_.Leave(stale, /*on_purpose=*/false);
  EXPECT_THAT(Alarms(), IsEmpty());

  EXPECT_EQ(Enter("pi", "2").replaces, std::nullopt);
  EXPECT_THAT(Alarms(), IsEmpty()) << "this may yet be the same node, restarted";
  Report(again.id);
  EXPECT_THAT(Alarms(), ElementsAre("node_duplicate pi"));
  EXPECT_EQ(Status().nodes_size(), 2);
}

TEST_F(NodeRegistryTest, ASensorIsAsTheGatewayThatHeardItLastSays) {
  Enter("pi", "1");
  const auto report = [&](const char* gateway, v1::SensorHealth::State state, int age_ms) {
    v1::GatewayReport message;
    message.set_gateway(gateway);
    v1::SensorHealth& health = *message.add_sensors();
    health.set_sensor("door");
    health.set_state(state);
    health.set_age_ms(age_ms);
    sensors_.Report(*scene_, message);
  };
  report("far", v1::SensorHealth::STALE, 60'000);
  EXPECT_THAT(Alarms(), ElementsAre("sensor_stale door"));
  report("near", v1::SensorHealth::LIVE, 50);
  EXPECT_THAT(Alarms(), IsEmpty());
  clock_.Advance(kGatewaySilence + 1s);
  EXPECT_THAT(Alarms(), testing::Contains("gateway_gone near, so sensor_stale door"));
}

TEST_F(NodeRegistryTest, ASensorIsMissedIfItWasHeardBeforeOrTheSceneExpectsIt) {
  const auto scene = test::MakeScene(R"(
      instrument = [{ model = "frenkel-kontorova" }]
      sensor = [{ name = "heard" }, { name = "spare" }, { name = "expected", stale_ms = 60000 }])");
  v1::GatewayReport report;
  v1::SensorHealth& health = *report.add_sensors();
  health.set_sensor("heard");
  const auto missed_after = [&](auto span, v1::SensorHealth::State state) {
    sensors_.Follow(*scene);
    clock_.Advance(span);
    health.set_state(state);
    sensors_.Report(*scene, report);
    v1::Status status;
    sensors_.Describe(*scene, status);
    std::vector<std::string> names;
    for (const v1::Alarm& alarm : status.alarms()) names.push_back(alarm.subject());
    return names;
  };
  EXPECT_THAT(missed_after(50s, v1::SensorHealth::LIVE), IsEmpty());
  // The gateway has restarted.
  EXPECT_THAT(missed_after(4s, v1::SensorHealth::UNHEARD), IsEmpty());
  EXPECT_THAT(missed_after(7s, v1::SensorHealth::UNHEARD), ElementsAre("heard", "expected"));
  sensors_.Show("expected", 90, /*fired=*/false);
  EXPECT_THAT(missed_after(1s, v1::SensorHealth::LIVE), IsEmpty());
}

TEST_F(NodeRegistryTest, NamesStayTextInMetricsAndNoSeriesComesTwice) {
  report_.add_levels(0.25);
  report_.add_levels(0.5);
  report_.set_drift_ppm(std::numeric_limits<double>::infinity());
  for (const char* instance : {"1", "2"}) Report(Enter(R"(a"} 1\)", instance, "back").id);
  const std::string text = FormatMetrics(Status(), *scene_);
  EXPECT_THAT(text, HasSubstr("gauge\n"
                              R"(temblor_node_up{node="a\"} 1\\",group="back"} 1)"
                              "\n# HELP"));
  EXPECT_THAT(text, HasSubstr("temblor_room_level{room=\"hall\"} 0.5\n"));
  EXPECT_THAT(text, HasSubstr("temblor_group_played{room=\"hall\",group=\"front\"} 0\n"));
  EXPECT_THAT(text, testing::ContainsRegex("temblor_node_drift_ppm[^\n]* NaN\n"));
}

}  // namespace
}  // namespace temblor::server
