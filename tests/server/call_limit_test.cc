#include "server/services/call_limit.h"

#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::FailsWith;
using test::Must;

struct NotedCall final : CallLimit::Call {
  void End(const absl::Status& status) override { ending = status; }
  absl::Status ending;
};

class CallLimitTest : public testing::Test {
 protected:
  std::shared_ptr<NotedCall> Open() {
    auto call = std::make_shared<NotedCall>();
    Must(limit_.Enter(call));
    return call;
  }

  test::FakeClock clock_;
  CallLimit limit_{{.calls = "calls", .most = 2, .gives_way_after = 3s, .deadline = 10s}, clock_};
};

TEST_F(CallLimitTest, OnlyACallThatHasBeenIdleGivesWay) {
  const auto busy = Open();
  clock_.Advance(1s);
  const auto idle = Open();
  EXPECT_THAT(limit_.Enter(std::make_shared<NotedCall>()), FailsWith("has 2 calls already"));

  clock_.Advance(3s);
  limit_.NoteProgress(*busy);
  Open();
  EXPECT_THAT(idle->ending, FailsWith("RESOURCE_EXHAUSTED"));
  EXPECT_TRUE(busy->ending.ok());
}

TEST_F(CallLimitTest, ACallThatLeavesMakesRoomAndIsNotEnded) {
  const auto gone = Open();
  Open();
  limit_.Leave(*gone);
  Open();
  clock_.Advance(1min);
  limit_.EndOverdue();
  EXPECT_TRUE(gone->ending.ok());
}

TEST_F(CallLimitTest, OnlyTheFirstMessageHasADeadline) {
  const auto silent = Open();
  const auto slow = Open();
  limit_.NoteProgress(*slow);
  clock_.Advance(9s);
  limit_.EndOverdue();
  EXPECT_TRUE(silent->ending.ok());

  clock_.Advance(1s);
  limit_.EndOverdue();
  EXPECT_THAT(silent->ending, FailsWith("DEADLINE_EXCEEDED"));
  EXPECT_TRUE(slow->ending.ok());
}

}  // namespace
}  // namespace temblor::server
