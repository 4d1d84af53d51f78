// Values and switches over time, and by HTTP.
#include <gmock/gmock.h>

#include "sensor-gateway/monitor.h"
#include "sensor-gateway/sensing/hub.h"
#include "sensor-gateway/transports/http.h"
#include "tests/sensor-gateway/live_sensors.h"
#include "tests/support/fake_clock.h"

namespace temblor::gateway {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

class LiveHubTest : public ::testing::Test {
 protected:
  static constexpr char kSafeKey[] = "a key of some length";

  LiveHubTest() {
    hub_.Configure(SensorsOf({ValueKeys("air", "unit = '°C', range = [-1000, 1000], topic = 'air'"),
                              ValueKeys("raw", "label = 'Raw'"), SwitchKeys("pir", "topic = 'pir'"),
                              SwitchKeys("bell", "topic = 'bell/action'"), "name = 'door'",
                              ValueKeys("safe")}));
  }

  void Send(const std::string& message, std::chrono::nanoseconds after = 100ms) {
    clock_.Advance(after);
    hub_.Receive({Origin::Via::kUdp, "192.0.2.1"}, message);
  }

  void Publish(const std::string& topic, const std::string& message, bool retained = false) {
    clock_.Advance(100ms);
    hub_.Receive({.via = Origin::Via::kMqtt, .from = topic, .retained = retained}, message);
  }

  // The status and the body.
  std::string Ask(const std::string& method, const std::string& target,
                  const std::string& body = "",
                  const http::Headers& headers = {
                      {"Content-Type", "application/x-www-form-urlencoded"}}) {
    clock_.Advance(100ms);
    const http::Response response =
        AnswerSensorRequest(hub_, {.method = method,
                                   .target = http::RequestTarget::Parse(target),
                                   .headers = headers,
                                   .body = body,
                                   .client = {"192.0.2.1"}});
    return absl::StrCat(response.status, " ", response.body);
  }

  std::string Taken(std::chrono::nanoseconds after = 50ms) {
    clock_.Advance(after);
    std::string text;
    for (const Hub::Value& value : hub_.TakeValues())
      absl::StrAppend(&text, value.sensor, "=", value.value, ";");
    return text;
  }

  SensorStatus Of(int index) const { return hub_.Status().sensors[index]; }
  std::string LastNote() const { return hub_.Status().notes.back().text; }

  enum { kAir, kRaw, kPir, kBell, kDoor, kSafe };
  test::FakeClock clock_;
  Hub hub_{{{"safe", kSafeKey}}, clock_};
};

TEST_F(LiveHubTest, AValueIsNeitherClampedNorSmoothed) {
  for (const std::string number : {"-5", "0", "5000", "20"}) {
    Send("air " + number, 1ms);
    EXPECT_EQ(Taken(), "air=" + number + ";");
  }
}

TEST_F(LiveHubTest, ASmallChangeIsOnlySlowed) {
  Send("air 20 raw 0.5\nraw 0.5");
  EXPECT_EQ(Taken(), "air=20;raw=0.5;");
  Send("air 20.1\nraw 0.5001");
  EXPECT_EQ(Taken(), "raw=0.5001;");
  EXPECT_EQ(Taken(1s), "air=20.1;");
  EXPECT_EQ(Taken(1s), "");
}

TEST_F(LiveHubTest, AGapHoldsTheLastValueUntilItIsStale) {
  Publish("air", "-5");
  clock_.Advance(1h);
  Publish("air", "unavailable");
  EXPECT_EQ(LastNote(), "air says that it has no reading");
  EXPECT_EQ(Taken(), "air=-5;");
  EXPECT_EQ(Of(kAir).health, Health::kLive);
  clock_.Advance(6min);
  EXPECT_EQ(Of(kAir).health, Health::kStale);
  EXPECT_EQ(Of(kAir).dropped, 0);
}

TEST_F(LiveHubTest, AValueWithNoUnitKeepsToItsFirst) {
  Send("Raw: 20 C");
  Send("Raw: 21 °C");
  Send("Raw: 70 F");
  EXPECT_EQ(Of(kRaw).value, 21);
  EXPECT_THAT(LastNote(), HasSubstr("set the sensor's unit"));
}

TEST_F(LiveHubTest, ASwitchFiresOnceForEachClosingAndIsNeverStale) {
  for (const char* state : {"ON", "ON", "unavailable", "on"}) Publish("pir", state);
  EXPECT_EQ(Of(kPir).events, 1);
  EXPECT_THAT(LastNote(), HasSubstr("momentary = true"));
  for (const char* state : {"OFF", "OFF", "ON"}) Publish("pir", state);
  EXPECT_EQ(Of(kPir).events, 2);
  clock_.Advance(24h * 40);
  EXPECT_EQ(Of(kPir).health, Health::kLive);
}

TEST_F(LiveHubTest, ASwitchIsDebouncedAsItClosesAndAsItOpens) {
  for (const char* state : {"1", "0", "1", "0", "1"}) Send(absl::StrCat("pir ", state), 2ms);
  clock_.Advance(3s);
  for (const char* state : {"0", "1", "0", "1", "0"}) Send(absl::StrCat("pir ", state), 2ms);
  EXPECT_EQ(Of(kPir).events, 1);
  Send("pir 1", 20ms);
  EXPECT_EQ(Of(kPir).events, 2);
}

TEST_F(LiveHubTest, ARetainedMessageIsAStateAndNoEvent) {
  Publish("air", "0", true);
  Publish("pir", "ON", true);
  Publish("bell/action", "single", true);
  Publish("pir", "ON");
  EXPECT_EQ(Taken(), "air=0;pir=1;");
  EXPECT_EQ(Of(kPir).events + Of(kBell).events, 0);
}

TEST_F(LiveHubTest, APressFiresEachTimeAndEndsByItself) {
  Publish("bell/action", "single");
  EXPECT_EQ(Taken(), "bell=1;");
  EXPECT_EQ(Taken(200ms), "bell=0;");
  Publish("bell/action", "single");
  Publish("bell/action", "single");
  EXPECT_EQ(Of(kBell).events, 3);
}

TEST_F(LiveHubTest, AReloadCarriesAReadingOverToItsNewMeaning) {
  Send("air 30 pir on");
  hub_.Configure(SensorsOf({ValueKeys("air", "unit = '°F'"), SwitchKeys("pir", "invert = true")}));
  EXPECT_EQ(Taken(), "air=86;pir=0;");
  Send("pir off");
  EXPECT_EQ(Of(1).events, 2);
  hub_.Configure(SensorsOf({ValueKeys("air", "unit = '%'")}));
  EXPECT_EQ(Taken(), "");
  EXPECT_EQ(Of(0).value, std::nullopt);
}

TEST_F(LiveHubTest, TheMonitorShowsEachInItsUnit) {
  Send("air -5.25 pir on");
  const std::vector<std::string> screen = MonitorScreen(hub_.Status(), 100, 20);
  EXPECT_THAT(screen[3], HasSubstr("live      -5.25 °C  #"));
  EXPECT_THAT(screen[5], HasSubstr("live            on  #"));
  EXPECT_EQ(ReadingInWords("value", "Wh", 12345678), "12345678 Wh");
}

TEST_F(LiveHubTest, HttpTakesBodiesFormsAndQueries) {
  const std::vector<std::array<std::string, 4>> cases = {
      {"POST", "/sensors/air", "-5", "air=-5;"},
      {"POST", "/sensors/air", "value=68+%C2%B0F", "air=20;"},
      {"POST", "/sensors", "air=50+F", "air=10;"},
      {"POST", "/sensors", "air=40%C2%B0C", "air=40;"},
      {"POST", "/sensors/air", R"({"value": "0"})", "air=0;"},
      {"GET", "/sensors/AIR?value=-20", "", "air=-20;"},
      {"GET", "/sensors/air?30", "", "air=30;"},
      {"POST", "/sensors/raw", "Other: 1, Raw: 2", "raw=2;"},
      {"POST", "/sensors/raw", "3", "raw=3;"},
      {"POST", "/sensors/door", "87", "door=87;"},
      {"GET", "/sensors?air=50&pir=ON", "", "air=50;pir=1;"},
      {"POST", "/", "air=60&door=1.5m", "air=60;door=150;"},
      {"GET", "/cm?cmnd=pir%20off", "", "pir=0;"}};
  for (const auto& [method, target, body, taken] : cases) {
    EXPECT_EQ(Ask(method, target, body), "200 {}\n") << target << " " << body;
    EXPECT_EQ(Taken(), taken) << target << " " << body;
  }
}

TEST_F(LiveHubTest, HttpSaysWhyItRefuses) {
  const auto refused = [](const char* status, const char* why) {
    return ::testing::AllOf(::testing::StartsWith(status), HasSubstr(why));
  };
  EXPECT_THAT(Ask("POST", "/sensors/aire", "87"), refused("404", "did you mean \\\"air\\\""));
  EXPECT_THAT(Ask("POST", "/other", "87"), refused("404", "/sensors/NAME"));
  EXPECT_THAT(Ask("POST", "/sensors/air", "45 %"), refused("400", "does not convert"));
  EXPECT_THAT(Ask("POST", "/sensors/raw", "Other: 1"), refused("400", "Other"));
  EXPECT_THAT(Ask("GET", "/sensors/air"), refused("400", "no reading"));
  EXPECT_THAT(Ask("GET", "/sensors?air=1&air=2"), refused("400", "twice"));
  EXPECT_THAT(Ask("POST", "/sensors/air", std::string(3000, '1')), refused("413", "longer"));
  EXPECT_THAT(Ask("HEAD", "/sensors/air?value=1"), refused("405", ""));
  EXPECT_EQ(Taken(), "");

  Hub waiting({}, clock_);
  EXPECT_EQ(AnswerSensorRequest(waiting, {.method = "POST", .body = "air 1"}).status, 503);
}

TEST_F(LiveHubTest, HttpRefusesWebPagesAndSaysSo) {
  for (const http::Headers& headers :
       {http::Headers{{"Origin", "null"}}, http::Headers{{"Sec-Fetch-Site", "cross-site"}},
        http::Headers{{"User-Agent", "Mozilla/5.0"}},
        http::Headers{{"Host", "page.example:7443"}}}) {
    EXPECT_THAT(Ask("GET", "/sensors/air?value=1", "", headers), ::testing::StartsWith("403"));
  }
  EXPECT_THAT(Ask("POST", "/sensors/air", "1", {{"Origin", "http://page.example"}}),
              ::testing::StartsWith("403"));
  EXPECT_THAT(LastNote(), HasSubstr("web browser"));
  EXPECT_EQ(Of(kAir).dropped, 5);
  EXPECT_EQ(Taken(), "");
}

TEST_F(LiveHubTest, HttpTakesOnlySignedReadingsForASensorWithAKey) {
  EXPECT_THAT(Ask("POST", "/sensors/safe", "1"), HasSubstr("not signed"));
  EXPECT_THAT(Ask("GET", "/sensors?safe=1"), ::testing::StartsWith("403"));
  const std::string offer = Ask("POST", "/sensors", Seal("safe -5", {.count = 1}, kSafeKey));
  ASSERT_THAT(offer, ::testing::StartsWith("409"));
  EXPECT_EQ(Taken(), "");
  const auto nonce = static_cast<uint32_t>(std::stoul(offer.substr(offer.find('=') + 1)));
  const std::string message = Seal("safe -5", {.count = 2, .nonce = nonce}, kSafeKey);
  EXPECT_EQ(Ask("POST", "/sensors", message), "200 {}\n");
  EXPECT_EQ(Taken(), "safe=-5;");
  EXPECT_THAT(Ask("POST", "/sensors", message), ::testing::StartsWith("409"));
}

}  // namespace
}  // namespace temblor::gateway
