#include <chrono>

#include "engine/core/names.h"
#include "tests/server/conducted.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;

class UndosTest : public Conducted {
 protected:
  void Start() { Open("[[instrument]]\nname = 'web'\nmodel = 'lattice'"); }

  Input Action(const char* address) const {
    return test::Must(ActionInput(*options_.scene, address, {}));
  }
  void Do(const char* action, std::optional<Input> undo = std::nullopt) {
    conductor_->Submit({.inputs = {{Action(action)}}, .undo = std::move(undo)});
    Play(150ms);
  }
  void Hold() { Do("web.grab[2]", Action("web.release[2]")); }

  bool Held() const {
    return conductor_->Inspect([](const Engine& engine) {
      const Part& web = engine.part(0);
      const int held = test::Must(FindNamed("output", "held", web.spec().model->outputs));
      return web.model().ReadOutput(held, 1) == 1;
    });
  }
};

TEST_F(UndosTest, WhatIsHeldIsLetGoOnceItsHolderFallsSilent) {
  Start();
  for (int renewal = 0; renewal < 3; ++renewal) {
    Hold();
    Play(kUndoAfter - 450ms);
    EXPECT_TRUE(Held());
  }
  Play(400ms);
  EXPECT_FALSE(Held());
}

TEST_F(UndosTest, AServerThatLeavesLetsGo) {
  Start();
  Hold();
  conductor_->Leave();
  EXPECT_FALSE(Held());
}

TEST_F(UndosTest, ACrashLeavesNothingHeld) {
  Start();
  Hold();
  Start();
  EXPECT_TRUE(Held());
  Play(kUndoAfter + 100ms);
  EXPECT_FALSE(Held());
  EXPECT_EQ(LoggedState(), State());
}

TEST_F(UndosTest, OneThatIsDoneIsNotDoneAgainAfterACrash) {
  Start();
  Hold();
  Do("web.release[2]");
  Do("web.grab[2]");
  Start();
  Play(kUndoAfter + 100ms);
  EXPECT_TRUE(Held());
}

TEST_F(UndosTest, AnotherSessionOwesNone) {
  Start();
  Hold();
  Open("seed = 1\n[[instrument]]\nname = 'web'\nmodel = 'lattice'");
  Do("web.grab[2]");
  Play(kUndoAfter + 100ms);
  EXPECT_TRUE(Held());
}

}  // namespace
}  // namespace temblor::server
