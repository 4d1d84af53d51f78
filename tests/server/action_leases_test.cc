#include <chrono>

#include "engine/core/names.h"
#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;

class ActionLeasesTest : public LiveRunnerFixture {
 protected:
  void Start() { Open("[[instrument]]\nname = 'web'\nmodel = 'lattice'"); }

  Input Action(const char* address) const {
    return test::Must(ActionInput(*options_.scene, address, {}));
  }
  void Do(const char* action, std::optional<Input> undo = std::nullopt) {
    runner_->Submit({.inputs = {{Action(action)}}, .undo = std::move(undo)});
    Play(150ms);
  }
  void Hold() { Do("web.grab[2]", Action("web.release[2]")); }

  bool Held() const {
    return runner_->Inspect([](const Engine& engine) {
      const Part& web = engine.part(0);
      const int held = test::Must(FindNamed("output", "held", web.spec().model->outputs));
      return web.model().ReadOutput(held, 1) == 1;
    });
  }
};

TEST_F(ActionLeasesTest, WhatIsHeldIsLetGoOnceItsHolderFallsSilent) {
  Start();
  for (int renewal = 0; renewal < 3; ++renewal) {
    Hold();
    Play(kLeaseTime - 450ms);
    EXPECT_TRUE(Held());
  }
  Play(400ms);
  EXPECT_FALSE(Held());
}

TEST_F(ActionLeasesTest, AServerThatLeavesLetsGo) {
  Start();
  Hold();
  runner_->Leave();
  EXPECT_FALSE(Held());
}

TEST_F(ActionLeasesTest, ACrashLeavesNothingHeld) {
  Start();
  Hold();
  Start();
  EXPECT_TRUE(Held());
  Play(kLeaseTime + 100ms);
  EXPECT_FALSE(Held());
  EXPECT_EQ(LoggedState(), State());
}

TEST_F(ActionLeasesTest, OneThatIsDoneIsNotDoneAgainAfterACrash) {
  Start();
  Hold();
  Do("web.release[2]");
  Do("web.grab[2]");
  Start();
  Play(kLeaseTime + 100ms);
  EXPECT_TRUE(Held());
}

TEST_F(ActionLeasesTest, AnotherSessionOwesNone) {
  Start();
  Hold();
  Open("seed = 1\n[[instrument]]\nname = 'web'\nmodel = 'lattice'");
  Do("web.grab[2]");
  Play(kLeaseTime + 100ms);
  EXPECT_TRUE(Held());
}

}  // namespace
}  // namespace temblor::server
