#include "sensor-gateway/sensing/hub.h"

#include <absl/strings/str_replace.h>
#include <gmock/gmock.h>

#include "sensor-gateway/firmware/temblor_sensor/messenger.h"
#include "sensor-gateway/monitor.h"
#include "tests/support/fake_clock.h"

namespace temblor::gateway {
namespace {

using namespace std::chrono_literals;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr char kKey[] = "a key of some length";

class HubTest : public ::testing::Test {
 protected:
  HubTest() { hub_.Configure(configs_); }

  std::string Send(const std::string& message, std::chrono::nanoseconds after = 60ms) {
    clock_.Advance(after);
    return hub_.Receive({Origin::Via::kUdp, "192.0.2.1"}, message).value_or("");
  }

  // A reading from the sketch's own code, which hears the answer. Gives the datagram.
  std::string Exchange(firmware::Messenger& board) {
    char message[firmware::kMessageBytes];
    board.Compose(870, message);
    board.HandleAnswer(Send(message).c_str());
    return message;
  }

  SensorStatus Of(int index) const { return hub_.Status().sensors[index]; }
  std::string LastNote() const { return hub_.Status().notes.back().text; }

  enum { kEntrance, kVault, kStick };
  std::vector<SensorConfig> configs_ = {
      {.name = "entrance", .stuck_ms = 10000},
      {.name = "vault"},
      {.name = "stick", .kind = SensorSpec::kJoystickAxis, .low = -1, .high = 1}};
  test::FakeClock clock_;
  Hub hub_{{{"vault", kKey}}, clock_};
};

TEST_F(HubTest, ReportsASensorUnheardLiveStaleAndStuck) {
  EXPECT_EQ(Of(kEntrance).health, Health::kUnheard);
  Send("entrance 300");
  EXPECT_EQ(Of(kEntrance).health, Health::kLive);
  clock_.Advance(5001ms);
  EXPECT_EQ(Of(kEntrance).health, Health::kStale);
  for (int i = 0; i < 200; ++i) Send("entrance 12");
  EXPECT_EQ(Of(kEntrance).health, Health::kStuck);
  for (int i = 0; i < 20; ++i) Send("entrance 300");
  EXPECT_EQ(Of(kEntrance).health, Health::kLive);
}

TEST_F(HubTest, GivesEachEventAnIdOfItsOwn) {
  for (int i = 0; i < 4; ++i) Send("entrance 87", i == 2 ? 3s : 60ms);
  std::stop_source stop;
  stop.request_stop();
  const PendingEvent first = hub_.outbox().Pop(stop.get_token()).value_or(PendingEvent());
  const PendingEvent second = hub_.outbox().Pop(stop.get_token()).value_or(PendingEvent());
  EXPECT_EQ(second.sensor, "entrance");
  EXPECT_EQ(second.value, 87);
  EXPECT_EQ(second.time - first.time, 3060ms);
  EXPECT_NE(first.id, second.id);
  EXPECT_FALSE(hub_.outbox().Pop(stop.get_token()));
}

TEST_F(HubTest, ADatagramThatCameTwiceDoesNotConfirmItself) {
  EXPECT_EQ(Send("entrance 870mm boot=7 count=100"), "ok");
  EXPECT_EQ(Send("entrance 870mm boot=7 count=100"), "refused");
  EXPECT_EQ(Of(kEntrance).events, 0);
  EXPECT_EQ(Send("entrance 870mm boot=8 count=1"), "ok");  // The board has restarted.
  EXPECT_EQ(Of(kEntrance).events, 1);
}

TEST_F(HubTest, TakesSeveralReadingsUnderOneStamp) {
  EXPECT_EQ(Send("entrance 87; entrance 86 boot=7 count=1"), "ok");
  EXPECT_EQ(Of(kEntrance).events, 1);
}

TEST_F(HubTest, DropsForgeriesForASensorWithAKey) {
  firmware::Messenger board("vault", kKey);
  firmware::Messenger other("vault", "another key altogether");
  Exchange(board);
  const std::string real = Exchange(board);
  Send("vault 87");
  EXPECT_THAT(LastNote(), HasSubstr("not signed"));
  Exchange(other);
  EXPECT_THAT(LastNote(), HasSubstr("forged"));
  Send(absl::StrReplaceAll(real, {{"count=2", "count=3"}}));
  EXPECT_THAT(LastNote(), HasSubstr("forged"));
  EXPECT_EQ(Of(kVault).readings, 1);
  EXPECT_EQ(Of(kVault).dropped, 4);
}

TEST_F(HubTest, DropsReplaysAndStillTakesARestartedBoard) {
  std::vector<std::string> recorded;
  for (const uint32_t boot : {1, 2, 2}) {
    firmware::Messenger board("vault", kKey);
    board.Identify(boot);
    const int64_t before = Of(kVault).readings;
    for (int i = 0; i < 5; ++i) recorded.push_back(Exchange(board));
    for (const std::string& datagram : recorded) Send(datagram);
    EXPECT_THAT(LastNote(), HasSubstr("replay"));
    recorded.push_back(Exchange(board));
    EXPECT_EQ(Of(kVault).readings - before, 5);  // The first only fetched a nonce.
  }

  Hub restarted({{"vault", kKey}}, clock_);
  restarted.Configure(configs_);
  for (const std::string& datagram : recorded) restarted.Receive({}, datagram);
  EXPECT_EQ(restarted.Status().sensors[kVault].readings, 0);
}

TEST_F(HubTest, TheSketchSignsAsOpenSslDoesAtEveryLength) {
  for (size_t length = 1; length <= firmware::kMaxNameBytes; ++length) {
    const std::string name(length, 'n');
    const std::string key(length, '\xe9');
    firmware::Messenger board(name.c_str(), key.c_str());
    board.Identify(UINT32_MAX);
    board.HandleAnswer("nonce=4294967295");
    char message[firmware::kMessageBytes];
    const size_t size = board.Compose(5008, message);
    EXPECT_EQ(std::string(message, size), Seal(name + " 5008mm", {UINT32_MAX, 1, UINT32_MAX}, key));
  }
}

TEST_F(HubTest, CutsAFloodAndHearsTheOthers) {
  firmware::Messenger board("vault", kKey);
  ::testing::internal::CaptureStderr();
  for (int i = 0; i < 50000; ++i) {
    Send("entrance 300", 100us);
    if (i % 10 == 0) Send("vault 87", 0s);  // Forgeries do not use up the real board's share.
  }
  const std::string log = ::testing::internal::GetCapturedStderr();
  EXPECT_NEAR(Of(kEntrance).readings, RateLimiter::kBurst + 5 * RateLimiter::kPerSecond, 2);
  EXPECT_EQ(Of(kEntrance).readings + Of(kEntrance).dropped, 50000);
  EXPECT_THAT(log, HasSubstr("more than 200 readings a second"));
  EXPECT_EQ(std::count(log.begin(), log.end(), '\n'), 2);
  for (int i = 0; i < 3; ++i) Exchange(board);
  EXPECT_EQ(Of(kVault).events, 1);
}

TEST_F(HubTest, ThinsAControlAndEndsOnItsLastPosition) {
  std::vector<double> sent;
  for (int ms = 1; ms <= 1100; ++ms) {
    clock_.Advance(1ms);
    hub_.Hold("stick", std::min(ms / 1000.0, 1.0));
    for (const Hub::Value& value : hub_.TakeValues()) sent.push_back(value.value);
  }
  EXPECT_NEAR(sent.size(), 30, 1);
  EXPECT_EQ(sent.back(), 1);
  clock_.Advance(1s);
  hub_.Hold("stick", 0.999);
  EXPECT_TRUE(hub_.TakeValues().empty());
}

TEST_F(HubTest, KeepsALoneSpikeFromTheRoutes) {
  std::vector<double> sent;
  for (const char* cm : {"300", "300", "20", "300", "300", "100", "100"}) {
    Send(absl::StrCat("entrance ", cm));
    for (const Hub::Value& value : hub_.TakeValues()) sent.push_back(value.value);
  }
  EXPECT_THAT(sent, ElementsAre(300, 100));
}

// The board at the address that Send uses is the entrance's.
class TiedHubTest : public HubTest {
 protected:
  TiedHubTest() { Set({}); }

  void Set(SensorConfig sensor) {
    sensor.name = "entrance";
    sensor.sender = "192.0.2.1";
    hub_.Configure({sensor, configs_[kVault]});
  }

  void Print(std::initializer_list<const char*> lines, int times = 1) {
    for (int i = 0; i < times; ++i) {
      for (const char* line : lines) Send(line);
    }
  }
};

TEST_F(TiedHubTest, ASettingIsNoVisitor) {
  Set({.confirm = 1});
  Print({"Limit: 100 cm", "Offset: 12 cm", "Distance: 300 cm"}, 3);
  Print({"Grenze: 100 cm", "Versatz: 12 cm", "Distance: 300 cm"}, 3);
  EXPECT_EQ(Of(kEntrance).events, 0);
  EXPECT_EQ(Of(kEntrance).readings, 6);
  EXPECT_EQ(Of(kEntrance).value, 300);
}

TEST_F(TiedHubTest, TwoLabelsOnLinesOfTheirOwnNeedOneChosen) {
  Print({"Door: 60 cm", "Stairs: 300 cm"}, 5);
  EXPECT_EQ(Of(kEntrance).dropped, 9);
  EXPECT_THAT(LastNote(), HasSubstr("also prints \"Door\": set the sensor's label"));
  Set({.label = "Door"});
  Print({"Door: 60 cm", "Stairs: 300 cm"}, 5);
  EXPECT_EQ(Of(kEntrance).events, 1);
  EXPECT_EQ(Of(kEntrance).value, 60);
}

TEST_F(TiedHubTest, TwoWordsForADistanceAreTwoLabels) {
  Print({"Distance: 300 cm", "Range: 100 cm", "Range: 100 cm"}, 3);
  EXPECT_EQ(Of(kEntrance).readings, 3);
  EXPECT_EQ(Of(kEntrance).events, 0);
  EXPECT_THAT(LastNote(), HasSubstr("also prints \"Distance\": set the sensor's label"));
  Print({"Ping: 60 cm", "Range: 400 cm"}, 3);
  EXPECT_EQ(Of(kEntrance).readings, 3);
  Print({"Distance: 60 cm", "Range: 400 cm"}, 3);
  EXPECT_EQ(Of(kEntrance).readings, 6);
  EXPECT_EQ(Of(kEntrance).events, 1);
}

TEST_F(TiedHubTest, ALabelThatFollowsTheStateIsReadOnceTheSceneListsIt) {
  Print({"Clear: 300 cm"}, 4);
  Print({"Visitor: 60 cm"});
  EXPECT_THAT(LastNote(), HasSubstr("or to \"Clear|Visitor\" if both are"));
  Set({.label = "Clear|Visitor"});
  Print({"Clear: 300 cm"}, 4);
  Print({"Limit: 100 cm", "Versatz: 12 cm"});
  EXPECT_EQ(Of(kEntrance).events, 0);
  Print({"Visitor: 60 cm"}, 3);
  Print({"Clear: 300 cm"}, 4);
  EXPECT_EQ(Of(kEntrance).readings, 15);
  EXPECT_EQ(Of(kEntrance).events, 1);
}

TEST_F(TiedHubTest, AFailedValueIsNoVisitorHoweverLongItLasts) {
  Set({.label = "Entrance"});
  Print({"Entrance: 300 cm Stairs: 60 cm"}, 3);
  Print({"Entrance: ERR Stairs: 60 cm"}, 5);
  Print({"Entrance: OOR Stairs: 60 cm"}, 5);
  Set({.field = 2});
  Print({"15,OOR,60"}, 5);
  EXPECT_EQ(Of(kEntrance).events, 0);
  EXPECT_EQ(Of(kEntrance).value, 400);
}

TEST_F(TiedHubTest, AnyOneLabelIsBelievedAlsoAfterABanner) {
  Print({"Grenze: 100 cm"});
  Print({"Entfernung: 300 cm"}, 3);
  Print({"Entfernung: 60 cm", "Out of range", "Entfernung: 61 cm", "Entfernung: 62 cm"});
  EXPECT_EQ(Of(kEntrance).events, 1);
  EXPECT_EQ(Of(kEntrance).dropped, 2);
}

TEST_F(TiedHubTest, ARadarsNextVisitorMayComeUnderAnotherLabel) {
  Print({"Stationary target: 300cm energy:80"}, 3);
  Print({"No target"}, 3);
  Print({"Moving target: 60cm energy:55"}, 2);
  EXPECT_EQ(Of(kEntrance).events, 1);
  EXPECT_EQ(Of(kEntrance).dropped, 0);
}

TEST_F(TiedHubTest, OnePingInTwoUnitsIsOneReading) {
  Print({"118 inch", "300 cm", "23 inch", "60 cm"});
  EXPECT_EQ(Of(kEntrance).value, 60);
  Print({"Distance (mm): 3000", "Distance (cm): 300", "Distance (inch): 118"});
  EXPECT_EQ(Of(kEntrance).readings, 3);
  EXPECT_EQ(Of(kEntrance).events, 0);
  Print({"23 inch", "60 cm"}, 2);
  EXPECT_EQ(Of(kEntrance).readings, 5);
  EXPECT_EQ(Of(kEntrance).events, 1);
  EXPECT_EQ(Of(kEntrance).dropped, 0);
  Send("600 mm", 1s);
  EXPECT_EQ(Of(kEntrance).readings, 6);
}

TEST_F(TiedHubTest, ASketchsCommentDoesNotCancelItsDistance) {
  Print({"Distance: 60 cm", "No obstacle detected"}, 3);
  Print({"Distance: 60 cm", "Status: too far"}, 3);
  EXPECT_EQ(Of(kEntrance).readings, 6);
  EXPECT_EQ(Of(kEntrance).events, 1);
  EXPECT_EQ(Of(kEntrance).value, 60);
  Send("No obstacle detected");
  EXPECT_EQ(Of(kEntrance).value, 400);
}

TEST_F(TiedHubTest, NoTargetTakesARouteOffTheLastVisitor) {
  for (const char* nothing : {"Measuring... out of range", "No target"}) {
    Print({"Distance: 60 cm"}, 3);
    ASSERT_EQ(hub_.TakeValues().at(0).value, 60);
    Print({nothing}, 3);
    EXPECT_EQ(hub_.TakeValues().at(0).value, 400);
  }
}

TEST_F(TiedHubTest, NumbersThatAreNeverInRangeAskForAUnit) {
  Print({"1200", "900", "600"});
  EXPECT_THAT(hub_.Status().problems, ElementsAre(HasSubstr("Set unit = \"mm\"")));
  Set({.unit_cm = 0.1});
  Print({"1200", "900", "600"});
  EXPECT_THAT(hub_.Status().problems, ElementsAre());
  EXPECT_EQ(Of(kEntrance).value, 60);
}

TEST_F(TiedHubTest, AFarWallOrALostPingRaisesNoAlarm) {
  Print({"450", "452", "449"});
  EXPECT_THAT(LastNote(), HasSubstr("Set unit"));
  EXPECT_THAT(hub_.Status().problems, ElementsAre());
  Print({"87", "1187", "2300"});
  EXPECT_THAT(hub_.Status().problems, ElementsAre());
}

TEST_F(HubTest, KeepsWhatCameBeforeTheScene) {
  Hub early({}, clock_);
  for (int i = 0; i < 2; ++i) early.Receive({}, "entrance 87");
  EXPECT_EQ(early.Receive({}, "entrance 87 boot=1 count=1"), "waiting");
  early.Configure(configs_);
  EXPECT_EQ(early.Status().sensors[kEntrance].events, 1);
}

TEST_F(HubTest, ANewSceneKeepsAVisitAndNoticesAStrayKey) {
  for (int i = 0; i < 50; ++i) Send("entrance 87");
  hub_.Configure({configs_[kStick], configs_[kEntrance]});
  for (int i = 0; i < 50; ++i) Send("entrance 87");
  EXPECT_EQ(Of(1).events, 1);
  EXPECT_THAT(hub_.Status().problems, ElementsAre(HasSubstr("a key for \"vault\"")));
}

TEST_F(HubTest, TheMonitorShowsReadingsAndReasonsOnAnyScreen) {
  const GatewayStatus before = hub_.Status();
  for (const char* message : {"entrance 87", "entrance 87", "\x1b[2J", "entrance 3 ft"})
    Send(message);
  EXPECT_THAT(
      MonitorScreen(hub_.Status(), 80, 24),
      Contains("entrance  visitor    87.0 cm  ####....|...........         2       1        1"));
  EXPECT_THAT(MonitorChanges(before, hub_.Status()),
              ElementsAre("entrance: visitor, 87.0 cm", "entrance fired", HasSubstr("not text"),
                          HasSubstr("\"ft\" is not mm")));
  const std::vector<std::string> small = MonitorScreen(hub_.Status(), 30, 10);
  EXPECT_LE(small.size(), 10);
  EXPECT_THAT(small.back(), HasSubstr("m or in"));
  for (const std::string& line : small) EXPECT_LE(line.size(), 30);
  for (const std::string& line : MonitorScreen(hub_.Status(), 80, 24)) {
    EXPECT_EQ(line.find('\x1b'), std::string::npos);
  }
}

}  // namespace
}  // namespace temblor::gateway
