// What version 0.1.0 is sent. tests/release/beside_first_release.py tries its real programs.
#include "server/services/legacy_nodes.h"

#include "engine/core/names.h"
#include "server/services/legacy_scene.h"
#include "tests/server/live_runner_fixture.h"
#include "tests/support/counter_model.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::MakeScene;
using test::Must;
using testing::HasSubstr;
using testing::Not;

TEST(LegacyScene, OneThatItCanReadGoesAsItIs) {
  const auto scene = MakeScene("# A comment.\ninstrument = { model = 'scratch' }");
  EXPECT_EQ(Must(LegacySource(*scene, LegacyReader::kNode)), scene->source);
}

TEST(LegacyScene, ItIsSparedTheKeysOfEditsAndCues) {
  const std::string text = "reload = 'carry-on'\nloop_s = 9\ninstrument.model = 'scratch'\n";
  const SceneSource source = Must(LegacySource(*MakeScene(text), LegacyReader::kNode));
  EXPECT_THAT(source.text, Not(testing::ContainsRegex("reload|loop_s")));
  const auto cued = MakeScene(text + "cue = { set = { scratch.dx = 0.1 } }");
  EXPECT_THAT(LegacySource(*cued, LegacyReader::kNode), FailsWith("update the node"));
  EXPECT_THAT(Must(LegacySource(*cued, LegacyReader::kGateway)).text, Not(HasSubstr("cue")));
}

TEST(LegacyBlock, AFadeComesInTheStatesAndIsNoMismatch) {
  const auto scene = MakeScene("instrument.model = 'scratch'");
  Engine engine = Must(Engine::Start(scene));
  TimedInput fade = test::SetAt(*scene, 0, "scratch.gain_db=-40");
  fade.input.fade = {Ticks(100)};
  EXPECT_THAT(Must(LegacyBlock({TickAt(0), TickAt(1), {fade}}, scene)).inputs, testing::IsEmpty());
  engine.Advance({&fade.input, 1});
  const Block block = Must(LegacyBlock({TickAt(1), TickAt(9), {}, engine.Save()}, scene));
  EXPECT_EQ(block.end, TickAt(10));
  EXPECT_EQ(
      Must(Engine::Restore(scene, block.state.value())).part(0).parameters().Number("gain_db"),
      engine.part(0).parameters().Number("gain_db"));
}

TEST(LegacyScene, OverridesAreWrittenIntoTheText) {
  const auto scene = MakeScene("instrument.model = 'scratch'\nroom.layout = [{ angle = 0 }]",
                               {"main.volume_db=-6", "main.ring=3"});
  const SceneSource source = Must(LegacySource(*scene, LegacyReader::kNode));
  EXPECT_THAT(source.overrides, testing::IsEmpty());
  EXPECT_THAT(source.text, Not(HasSubstr("layout")));
  EXPECT_TRUE(test::Record(scene, Ticks(50)) == test::Record(Must(ParseScene(source)), Ticks(50)));
}

TEST(LegacyScene, ALaterOneIsRewrittenOrRefusedByName) {
  const auto scene = MakeScene("quicksand", {"sand.first_combination=3", "entrance.label=Door",
                                             "seed=4", "hall.subwoofers=0", "hall.name=foyer"});
  const SceneSource source = Must(LegacySource(*scene, LegacyReader::kNode));
  for (const char* key : {"format", "first_combination", "label", "crossover_hz", "ceiling_db",
                          "reverb", "fast_sines"})
    EXPECT_THAT(source.text, Not(HasSubstr(key)));
  Engine engine = Must(Engine::Start(scene));
  Engine old = Must(Engine::Restore(Must(ParseScene(source)), engine.SavePositional().value()));
  EXPECT_TRUE(test::Record(engine, Ticks(200)) == test::Record(old, Ticks(200)));

  EXPECT_THAT(LegacySource(*scene, LegacyReader::kGateway), FailsWith("\"label\""));
  const auto later = test::SceneWith(test::CounterModel(3), "instrument = { model = 'counter' }");
  EXPECT_THAT(LegacySource(*later, LegacyReader::kNode), FailsWith("update the node"));
}

TEST(LegacyScene, AGatewayGetsTheSensorsOfASceneThatNoOldNodeCouldPlay) {
  const auto scene = MakeScene("gallery", {"hall.panning=vbap"});
  EXPECT_THAT(LegacySource(*scene, LegacyReader::kNode), FailsWith("revision 6"));
  const auto old = Must(ParseScene(Must(LegacySource(*scene, LegacyReader::kGateway))));
  EXPECT_EQ(old->revision, 1);
  ASSERT_EQ(NamesOf(old->sensors), NamesOf(scene->sensors));
  EXPECT_EQ(old->sensors[0].high, scene->sensors[0].high);
}

using LegacyBlockTest = LiveRunnerFixture;

TEST_F(LegacyBlockTest, AnInputOfALaterKindIsFollowedByAStateAndIsNoMismatch) {
  Open();
  Play(Ticks(200));
  Set("sand.eta=2");
  const Tick unset = Set("sand.eta=default").tick;
  EngineReplica node(options_.scene);
  for (std::optional<Tick> next; const auto outgoing = broadcast().Read(next);) {
    next = outgoing->block->end;
    Block block = Must(LegacyBlock(outgoing->Copy(), options_.scene));
    for (const TimedInput& timed : block.inputs) EXPECT_TRUE(timed.input.is_original_kind());
    EXPECT_TRUE(block.state || block.begin != unset + Ticks(1));
    if (block.state) {
      EXPECT_EQ(Must(Engine::Restore(options_.scene, *block.state)).SavePositional(), block.state);
    }
    node.Take(std::move(block));
    while (node.now() < *next) node.Advance();
    if (node.now() == unset + Ticks(1)) {
      EXPECT_EQ(node.engine().part(0).parameters().Number("eta"), 0.1);
    }
  }
  EXPECT_EQ(node.mismatches(), 0);
  EXPECT_EQ(node.engine().Save(), State());
}

TEST_F(LegacyBlockTest, AStateWithALaterParameterIsRefused) {
  Open(test::SceneWith(test::CounterModel(2), "instrument = { model = 'counter' }"));
  Must(LegacyBlock({.state = State()}, options_.scene));
  Set("counter.boost=1");
  EXPECT_THAT(LegacyBlock({.state = State()}, options_.scene), FailsWith("update the node"));
}

}  // namespace
}  // namespace temblor::server
