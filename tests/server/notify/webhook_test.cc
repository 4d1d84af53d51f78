#include "server/notify/webhook.h"

#include <nlohmann/json.hpp>

#include "server/notify/heartbeat_sender.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

v1::Alarm Gone(const std::string& node) { return MakeAlarm("node_gone", node, node, " has gone."); }

class WebhookTest : public testing::Test {
 protected:
  WebhookTest() { Restart(); }

  void Restart() {
    const SendRequest send = [this](const HttpRequest& request) {
      tries_.push_back(clock_.Now());
      if (!answer_.status.ok()) return answer_;
      std::string& told = told_.emplace_back();
      last_ = nlohmann::json::parse(*request.body);
      for (const nlohmann::json& change : last_["changes"]) {
        absl::StrAppend(&told, change["state"] == "over" ? "-" : "+",
                        change["subject"].get<std::string>());
      }
      return answer_;
    };
    webhook_.emplace("webhook 1", "Site", settings_, send, kept_, clock_);
  }

  // Gives the messages that arrive meanwhile, as "+raised-over".
  std::vector<std::string> Pass(std::chrono::seconds span, const std::vector<v1::Alarm>& alarms) {
    now_.alarms = {alarms.begin(), alarms.end()};
    for (int i = 0; i < span.count(); ++i) {
      clock_.Advance(1s);
      now_.time = clock_.Now();
      now_.wall_time = clock_.WallTime();
      webhook_->Step(now_);
    }
    return std::exchange(told_, {});
  }

  test::FakeClock clock_;
  WebhookSettings settings_{.format = WebhookSettings::Format::kJson};
  SettingsCache kept_;
  AlarmSnapshot now_;
  HttpOutcome answer_;
  std::vector<LocalTime> tries_;
  std::vector<std::string> told_;
  nlohmann::json last_;
  std::optional<Webhook> webhook_;
};

TEST_F(WebhookTest, AnAlarmIsSentOnceAfterTheDelayAndSoIsItsEnd) {
  EXPECT_THAT(Pass(60s, {Gone("a")}), IsEmpty());
  EXPECT_THAT(Pass(10s, {Gone("a")}), ElementsAre("+a"));
  EXPECT_THAT(Pass(24h, {Gone("a")}), IsEmpty());
  EXPECT_THAT(Pass(60s, {}), IsEmpty());
  EXPECT_THAT(Pass(10s, {}), ElementsAre("-a"));
  EXPECT_THAT(Pass(1h, {}), IsEmpty());
}

TEST_F(WebhookTest, BriefAndRareAlarmsAreNeverSent) {
  for (int i = 0; i < 20; ++i) {
    EXPECT_THAT(Pass(50s, {Gone("a")}), IsEmpty());
    EXPECT_THAT(Pass(10min, {}), IsEmpty());
  }
}

TEST_F(WebhookTest, AnAlarmThatFlapsIsSentAndThenLeftRaised) {
  const auto flap = [&](const std::string& node, std::chrono::seconds down,
                        std::chrono::seconds up) {
    std::string all;
    for (auto left = std::chrono::seconds(6h); left > 0s; left -= down + up) {
      for (const std::string& message : Pass(down, {Gone(node)})) all += message;
      for (const std::string& message : Pass(up, {})) all += message;
    }
    for (const std::string& message : Pass(2h, {})) all += " and then " + message;
    return all;
  };
  EXPECT_EQ(flap("a", 10s, 40s), "+a and then -a");
  Pass(61s, {Gone("c")});
  Pass(10s, {});
  EXPECT_EQ(last_["lasting"], 1) << "though it was absent as the message left";
  Pass(2h, {});
  EXPECT_EQ(flap("b", 40s, 200s), "+b-b+b-b+b and then -b");
}

TEST_F(WebhookTest, AlarmsThatComeTogetherShareAMessage) {
  Pass(2s, {Gone("a")});
  EXPECT_THAT(Pass(2min, {Gone("a"), Gone("b")}), ElementsAre("+a+b"));
}

TEST_F(WebhookTest, AnAlarmIsNotOverWhileItsEffectLastsOrNobodyKnows) {
  const v1::Alarm unplayed = MakeAlarm("group_unplayed", "hall", "No node is playing.");
  v1::Alarm gone = Gone("a");
  AddEffect(gone, unplayed, "");
  EXPECT_THAT(Pass(2min, {gone}), ElementsAre("+a"));
  EXPECT_THAT(Pass(1h, {unplayed}), ElementsAre("+hall"));
  now_.undecided = {KeyOf(gone)};
  EXPECT_THAT(Pass(1h, {}), ElementsAre("-hall"));
  now_.undecided.clear();
  EXPECT_THAT(Pass(2min, {}), ElementsAre("-a"));
}

TEST_F(WebhookTest, ARestartRepeatsNothingAndLosesNothing) {
  EXPECT_THAT(Pass(2min, {Gone("a"), Gone("b")}), ElementsAre("+a+b"));
  answer_.status = absl::UnavailableError("down");
  Pass(2min, {Gone("a"), Gone("b"), Gone("c")});
  answer_ = {};
  Restart();
  EXPECT_THAT(Pass(2min, {Gone("a"), Gone("c")}), ElementsAre("+c-b"));
}

TEST_F(WebhookTest, ANewServerThatNeverMetALostNodeSaysNothingNew) {
  const v1::Alarm unplayed = MakeAlarm("group_unplayed", "hall", "No node is playing.");
  v1::Alarm gone = Gone("a");
  AddEffect(gone, unplayed, "");
  Pass(2min, {gone});
  Restart();
  EXPECT_THAT(Pass(1h, {unplayed}), IsEmpty());
  EXPECT_THAT(Pass(2min, {}), ElementsAre("-a"));
}

TEST_F(WebhookTest, TimesCountFromTheFaultAndAllIsWellOnlyWhenNothingIsInDoubt) {
  const absl::Time began = clock_.WallTime() - absl::Hours(1);
  Pass(2min, {WithAge(Gone("a"), 1h + 1s), Gone("b")});
  EXPECT_EQ(last_["changes"][0]["since_unix_ms"], absl::ToUnixMillis(began));
  now_.undecided = {KeyOf(Gone("b"))};
  Pass(2min, {});
  EXPECT_THAT(last_["text"].get<std::string>(), HasSubstr("not all is known to be well"));
  now_.undecided.clear();
  Pass(2min, {});
  EXPECT_THAT(last_["text"].get<std::string>(), HasSubstr("all is well again"));
}

TEST_F(WebhookTest, RetriesSlowDownAndWhatHappenedMeanwhileArrives) {
  answer_.status = absl::UnavailableError("down");
  Pass(1h, {Gone("a"), Gone("b")});
  EXPECT_EQ(tries_[1] - tries_[0], 2s);
  EXPECT_EQ(tries_[2] - tries_[1], 4s);
  EXPECT_EQ(tries_.back() - tries_.end()[-2], Webhook::kLongestPause);
  EXPECT_FALSE(webhook_->delivery().fault().ok());

  const v1::Alarm own = MakeAlarm("webhook_failing", "webhook 1", "It fails.");
  Pass(1h, {Gone("b"), own});
  answer_ = {};
  EXPECT_THAT(Pass(6min, {Gone("b"), own}), ElementsAre("+b-a"));
  EXPECT_TRUE(webhook_->delivery().fault().ok());
}

TEST_F(WebhookTest, AReceiverThatAsksForAPauseGetsIt) {
  answer_ = {absl::UnavailableError("429"), 20min};
  Pass(30min, {Gone("a")});
  ASSERT_EQ(tries_.size(), 2);
  EXPECT_EQ(tries_[1] - tries_[0], 20min);
}

TEST_F(WebhookTest, NodesThatAreSwitchedOffAtNightWakeNobody) {
  settings_.only_when_open = true;
  Restart();
  now_.any_room_open = false;
  EXPECT_THAT(Pass(8h, {Gone("a"), Gone("b")}), IsEmpty());
  now_.any_room_open = true;
  EXPECT_THAT(Pass(50s, {Gone("a"), Gone("b")}), IsEmpty());
  EXPECT_THAT(Pass(50s, {Gone("b")}), ElementsAre("+b"));
}

TEST(HeartbeatSenderTest, ItStopsWhenTheServerHangsOrAlarmsCannotBeSent) {
  test::FakeClock clock;
  int beats = 0;
  HeartbeatSender heartbeat(
      {}, [&](const HttpRequest& /*request*/) { return ++beats, HttpOutcome(); }, clock);
  AlarmSnapshot latest;
  const auto beats_in_an_hour = [&](bool observing) {
    for (int second = 0; second < 3600; ++second, clock.Advance(1s)) {
      if (observing) latest.time = clock.Now();
      heartbeat.Step(latest);
    }
    return std::exchange(beats, 0);
  };
  *latest.alarms.Add() = Gone("a");
  EXPECT_EQ(beats_in_an_hour(true), 60);
  EXPECT_EQ(beats_in_an_hour(false), 1);
  EXPECT_EQ(beats_in_an_hour(true), 60);
  *latest.alarms.Add() = MakeAlarm("webhook_failing", "webhook 1");
  EXPECT_EQ(beats_in_an_hour(true), 0);
}

TEST(AlarmMessageTest, ItSaysWhenAndForHowLong) {
  const absl::Time noon = absl::FromCivil(absl::CivilHour(2031, 5, 17, 12), absl::UTCTimeZone());
  const Notice notice{.site = "Kunsthall",
                      .changes = {{Gone("a"), noon - absl::Hours(13)},
                                  {Gone("b"), noon - absl::Minutes(81), noon - absl::Minutes(1)}},
                      .lasting = 1,
                      .now = noon};
  EXPECT_EQ(ComposeMessage(notice, WebhookSettings::Format::kText, absl::FixedTimeZone(-3600)).body,
            "Kunsthall: 1 thing needs attention.\n"
            "Since 2031-05-16 22:00: a has gone.\n"
            "Over at 10:59, after 1 h 20 min. It was: b has gone.");
}

TEST(AlarmMessageTest, AFloodFitsEveryServiceAndANameStaysText) {
  Notice notice{.site = "Site", .lasting = 500};
  for (int i = 0; i < 500; ++i) notice.changes.push_back({Gone("<!channel>\n\xff@everyone")});
  const auto composed = [&](WebhookSettings::Format format) {
    return nlohmann::json::parse(*ComposeMessage(notice, format).body);
  };
  const nlohmann::json discord = composed(WebhookSettings::Format::kDiscord);
  EXPECT_LE(discord["content"].get<std::string>().size(), 2000);
  EXPECT_THAT(discord["content"].get<std::string>(), testing::ContainsRegex("And 4.. more.$"));
  EXPECT_EQ(discord["allowed_mentions"].dump(), R"({"parse":[]})");
  EXPECT_THAT(composed(WebhookSettings::Format::kSlack)["text"].get<std::string>(),
              HasSubstr(": &lt;!channel&gt; \uFFFD@everyone has gone.\n"));
}

}  // namespace
}  // namespace temblor::server
