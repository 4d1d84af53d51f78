// An engine that is too slow, on a fake clock that its model moves on.
#include <chrono>

#include "tests/server/live_runner_fixture.h"
#include "tests/support/counter_model.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::FailsWith;
using test::Must;

class OverloadTest : public LiveRunnerFixture {
 protected:
  void Start(const std::string& keys = "") {
    const auto work = [this](double us) {
      clock_.Advance(std::chrono::microseconds(std::lround(us)));
    };
    Open(
        test::SceneWith(test::CounterModel(1, work), "[[instrument]]\nmodel = 'counter'\n" + keys));
    Play(300ms);
  }
  std::vector<std::string> Alarms() const {
    std::vector<std::string> kinds;
    for (const auto& alarm : runner_->Alarms()) kinds.push_back(alarm.kind);
    return kinds;
  }
  // From the call until the input has been played.
  std::chrono::nanoseconds TimeToMute() {
    const LocalTime asked = clock_.Now();
    runner_->Submit({.inputs = {Assign("main.mute=true")}});
    while (ValueOf("main", "mute") == 0 && clock_.Now() - asked < 1min) Play(1ms);
    return clock_.Now() - asked;
  }
};

TEST_F(OverloadTest, AHopelessChangeIsRefused) {
  Open();
  Play(300ms);
  const Answer answer = runner_->Submit(
      {.inputs = {Assign("sand.rho_ms=0"), Assign("sand.max_steps_per_tick=100000")}});
  Set("sand.rho_ms=0");
  EXPECT_THAT(answer.get(), FailsWith("keep up"));
  const Answer second_half =
      runner_->Submit({.inputs = {Assign("sand.max_steps_per_tick=100000")}});
  Play(150ms);
  EXPECT_THAT(second_half.get(), FailsWith("keep up"));
}

TEST_F(OverloadTest, AChangeThatProvesTooSlowIsTakenBackAloneWithAnAlarm) {
  Start();
  Set("counter.work_us=500");
  Play(5s);
  EXPECT_THAT(Alarms(), testing::IsEmpty());
  Set("counter.work_us=19000");
  Set("counter.gain_db=-9");
  Play(5s);
  EXPECT_EQ(ValueOf("counter", "work_us"), 500);
  EXPECT_EQ(ValueOf("counter", "gain_db"), -9);
  EXPECT_GT(Computed(), Sounding());
  ASSERT_THAT(Alarms(), testing::ElementsAre("change_undone"));
  EXPECT_THAT(runner_->Alarms()[0].message, testing::HasSubstr("counter.work_us"));
  Set("counter.work_us=400");
  EXPECT_THAT(Alarms(), testing::IsEmpty());
}

TEST_F(OverloadTest, UnderASceneThatIsTooSlowMuteAndStopAreQuick) {
  Start("work_us = 19000");
  Play(10s);
  Set("counter.gain_db=-9");
  EXPECT_LT(TimeToMute(), 100ms);
  Play(5s);
  EXPECT_EQ(ValueOf("counter", "gain_db"), -9);
  EXPECT_THAT(Alarms(), testing::ElementsAre("server_behind"));
  const LocalTime asked = clock_.Now();
  runner_->End();
  EXPECT_LT(clock_.Now() - asked, 1500ms);
  EXPECT_TRUE(Must(Reader().LastPlayed()).ended);
}

}  // namespace
}  // namespace temblor::server
