#include "engine/timeline/engine_replica.h"

#include <cfenv>
#include <cmath>

#include "audio-node/sound/resampler.h"
#include "engine/synthesis/crossfading_renderer.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace temblor::node {
namespace {

// A server's engine and a replica of it, on the chaotic chain.
class EngineReplicaTest : public testing::Test {
 protected:
  Block NextBlock(int ticks, bool with_state, const std::string& assignment = "") {
    Block block{.begin = server_.now(), .end = server_.now() + Ticks(ticks)};
    if (with_state) block.state = server_.Save();
    if (!assignment.empty())
      block.inputs = {test::SetAt(*scene_, Count(block.begin) + 5, assignment)};
    while (server_.now() < block.end) server_.Advance(InputsAt(block.inputs, server_.now()));
    return block;
  }

  // Tells whether the replica changed to another state on the way.
  bool PlayUntil(Tick tick) {
    bool changed = false;
    while (replica_.now() < tick) {
      replica_.Advance();
      changed = changed || replica_.abandoned();
    }
    return changed;
  }

  void ExpectAgreement() {
    PlayUntil(server_.now());
    const int64_t mismatches = replica_.mismatches();
    replica_.Take(NextBlock(50, true));
    EXPECT_FALSE(PlayUntil(server_.now()));
    EXPECT_EQ(replica_.mismatches(), mismatches);
  }

  std::shared_ptr<const Scene> scene_ = test::MakeScene("quicksand");
  Engine server_ = test::Must(Engine::Start(scene_));
  EngineReplica replica_{scene_};
};

TEST_F(EngineReplicaTest, JoinsAtTheFirstStateAndPlaysInputsOnTheirTicks) {
  replica_.Take(NextBlock(100, false, "sand.v=0.02"));
  EXPECT_FALSE(replica_.started());
  replica_.Take(NextBlock(100, true, "sand.b=2"));
  EXPECT_EQ(replica_.now(), TickAt(100));
  ExpectAgreement();
}

TEST_F(EngineReplicaTest, CoastsExactlyWhileNothingHappens) {
  replica_.Take(NextBlock(100, true));
  NextBlock(5000, false);
  EXPECT_FALSE(PlayUntil(server_.now() + Ticks(200)));
  replica_.Take(NextBlock(500, true));
  EXPECT_FALSE(PlayUntil(server_.now()));
  ExpectAgreement();
}

TEST_F(EngineReplicaTest, MakesUpForALateInputWithoutWaitingForAState) {
  replica_.Take(NextBlock(100, true));
  PlayUntil(TickAt(150));
  replica_.Take(NextBlock(500, false, "sand.b=2"));
  EXPECT_TRUE(PlayUntil(server_.now()));
  EXPECT_EQ(replica_.mismatches(), 0);
  ExpectAgreement();
}

TEST_F(EngineReplicaTest, ForgetsAnInputThatACrashedServerLost) {
  replica_.Take(NextBlock(100, true));
  const std::string logged = server_.Save();
  replica_.Take(NextBlock(200, false, "sand.b=2"));
  PlayUntil(server_.now());
  server_ = test::Must(Engine::Restore(scene_, logged));
  replica_.Take(NextBlock(800, true));
  EXPECT_TRUE(PlayUntil(server_.now()));
  EXPECT_EQ(replica_.mismatches(), 0);
  ExpectAgreement();
}

TEST_F(EngineReplicaTest, ReportsAStateThatDiffersForNoKnownReasonAndTakesIt) {
  Block block = NextBlock(100, true, "sand.b=2");
  block.inputs.clear();
  replica_.Take(block);
  replica_.Take(NextBlock(300, true));
  EXPECT_TRUE(PlayUntil(server_.now()));
  EXPECT_EQ(replica_.mismatches(), 1);
  ExpectAgreement();
}

TEST_F(EngineReplicaTest, PlaysOnThroughADamagedState) {
  replica_.Take(NextBlock(100, true));
  Block block = NextBlock(100, true);
  block.state->resize(block.state->size() / 2);
  replica_.Take(block);
  EXPECT_FALSE(PlayUntil(server_.now()));
  EXPECT_FALSE(replica_.fault().ok());
  ExpectAgreement();
  EXPECT_TRUE(replica_.fault().ok());
}

TEST_F(EngineReplicaTest, HasEachTicksOwnSceneHoweverCloseTheEdits) {
  replica_.Take(NextBlock(100, true));
  for (const char* change : {"sand.b=2", "sand.b=3"}) {
    std::vector<std::string> notes;
    scene_ = test::MakeScene("quicksand", {change});
    server_ = test::Must(server_.Edited(scene_, notes));
    Block block = NextBlock(1, true);
    block.scene = scene_;
    replica_.Take(block);
    PlayUntil(server_.now());
    EXPECT_EQ(replica_.engine().shared_scene(), scene_) << change;
  }
}

TEST_F(EngineReplicaTest, DoesNotDependOnItsThreadsFloatingPointMode) {
  replica_.Take(NextBlock(1000, true));
  std::fenv_t saved;
  std::fegetenv(&saved);
  std::fesetround(FE_TOWARDZERO);
#if defined(__x86_64__)
  _mm_setcsr(_mm_getcsr() | 0x8040);  // Flush to zero, as audio libraries do.
#endif
  PlayUntil(server_.now());
  std::fesetenv(&saved);
  ExpectAgreement();
}

// Denormal numbers are slow, and each that is made raises the underflow flag.
TEST(CrossfadingRenderer, ALongTailDiesAwayWithoutDenormals) {
  const auto scene = test::MakeScene(
      "[[instrument]]\nmodel = 'lattice'\nnx = 2\ndisplace = 0.5\nreverb_mix = 0.5\nreverb_tail = "
      "0");
  EngineReplica replica(scene);
  replica.Take({.end = TickAt(20000),
                .inputs = {test::SetAt(*scene, 500, "lattice.volume=0")},
                .state = test::Must(Engine::Start(scene)).Save()});
  CrossfadingRenderer renderer(scene, {.speakers = {0}});
  Resampler resampler(1, kSampleRate);
  std::vector<float> second(kSampleRate);
  const auto play = [&] {
    resampler.Read(
        1.0001,
        [&] {
          replica.Advance();
          return renderer.Render(replica);
        },
        second);
  };

  play();
  EXPECT_THAT(second, testing::Contains(testing::Gt(0.001F)));
  for (int i = 1; i < 16; ++i) {
    std::feclearexcept(FE_UNDERFLOW);
    play();
    ASSERT_FALSE(std::fetestexcept(FE_UNDERFLOW)) << "in second " << i;
  }
  EXPECT_THAT(second, testing::Each(0));
}

}  // namespace
}  // namespace temblor::node
