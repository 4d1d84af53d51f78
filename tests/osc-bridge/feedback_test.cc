#include "clients/osc-bridge/parameters/feedback.h"

#include "tests/osc-bridge/watched.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::osc {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::IsEmpty;

// A tablet and a desk follow a lattice's plain values.
class FeedbackTest : public testing::Test {
 protected:
  FeedbackTest() {
    Show(FirstFrame("lattice", {"web.nx=3", "web.cubic=0", "web.mass=1"}));
    Due("tablet");
    Due("desk");
    clock_.Advance(1s);
  }

  void Show(const v1::WatchFrame& frame) {
    const std::vector<SceneMirror::Row> changed = mirror_.Apply(frame);
    for (auto& [host, feedback] : feedback_) feedback.Changed(changed);
  }

  void Sound(const std::string& assignment) {
    v1::WatchFrame frame =
        FirstFrame("lattice", {"web.nx=3", "web.cubic=0", "web.mass=1", assignment});
    frame.clear_scene();
    Show(frame);
  }

  std::vector<std::string> Due(const std::string& host) {
    const auto plain = [](const Address& address) {
      return address.form == Form::kPlain ? address.Path() : "";
    };
    std::vector<std::string> lines;
    for (const Message& message : feedback_.at(host).TakeDue(mirror_, host, plain)) {
      lines.push_back(
          absl::StrCat(message.address, " ", NumberOf(message.arguments[0]).value_or(-1)));
    }
    return lines;
  }

  bool Admits(const std::string& host, Argument cubic) {
    const Address address = test::Must(ResolveAddress(mirror_.scene(), "/temblor/web/cubic"));
    return guard_.Admit(host, address, {std::move(cubic)});
  }

  test::FakeClock clock_;
  EchoGuard guard_{clock_};
  SceneMirror mirror_{100};
  std::map<std::string, Feedback> feedback_ = {{"tablet", Feedback(guard_)},
                                               {"desk", Feedback(guard_)}};
};

TEST_F(FeedbackTest, SendsOnlyWhatChanged) {
  Sound("web.mass[2]=4");
  EXPECT_THAT(Due("tablet"), ElementsAre("/temblor/web/mass/2 4"));
  EXPECT_THAT(Due("tablet"), IsEmpty());
}

TEST_F(FeedbackTest, AHostThatNeverEchoesMeansWhatItSends) {
  for (const char* assignment : {"web.cubic=1", "web.cubic=2"}) {
    Sound(assignment);
    Due("tablet");
  }
  EXPECT_TRUE(Admits("tablet", 1));
}

TEST_F(FeedbackTest, AnEchoIsDroppedEvenIfTheValueHasMovedOn) {
  for (const char* assignment : {"web.cubic=1", "web.cubic=2"}) {
    Sound(assignment);
    Due("tablet");
  }
  EXPECT_FALSE(Admits("tablet", 2.000001));
  EXPECT_FALSE(Admits("tablet", 1));
  EXPECT_TRUE(Admits("desk", 2));
  clock_.Advance(1s);
  EXPECT_TRUE(Admits("tablet", 2));
}

TEST_F(FeedbackTest, AHandMayReturnToAValueThatItWasJustSent) {
  Sound("web.cubic=1");
  Due("tablet");
  EXPECT_TRUE(Admits("tablet", 0));
  EXPECT_TRUE(Admits("tablet", 1));
}

TEST_F(FeedbackTest, AMovingFaderIsLeftAloneWhileOthersFollow) {
  ASSERT_TRUE(Admits("tablet", 3));
  Sound("web.cubic=3");
  EXPECT_THAT(Due("desk"), ElementsAre("/temblor/web/cubic 3"));
  EXPECT_THAT(Due("tablet"), IsEmpty());
  Sound("web.cubic=0");  // Someone puts it back, to the value that the tablet was last sent.
  clock_.Advance(2s);
  EXPECT_THAT(Due("tablet"), ElementsAre("/temblor/web/cubic 0"));
}

TEST_F(FeedbackTest, TheEchoOfABroadcastMayComeFromAnyone) {
  const Address address = test::Must(ResolveAddress(mirror_.scene(), "/temblor/web/cubic"));
  guard_.NoteSent(HostKey("192.0.2.255"), address, {5.0F});
  EXPECT_FALSE(Admits(HostKey("192.0.2.7"), 5));
  EXPECT_EQ(HostKey("::ffff:192.0.2.7"), HostKey("192.0.2.7"));
  EXPECT_EQ(HostKey("::1"), HostKey("127.0.0.1"));
}

}  // namespace
}  // namespace temblor::osc
