// Presets and exported scenes, of every model and every built-in scene under seeded steering.
#include "server/steering/presets.h"

#include "base/asset_pool.h"
#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/built_in.h"
#include "engine/scene/review.h"
#include "server/steering/export_scene.h"
#include "server/steering/preset_inputs.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/random_inputs.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> EverySceneText() {
  std::vector<std::string> scenes = NamesOf(BuiltInScenes());
  for (const ModelInfo* model : Models()) scenes.push_back(test::SceneOfModel(model->name));
  scenes.push_back(test::SceneOfModel("lattice") + R"(
    mass = 60
    "mass[3]" = 2
    [[route]]
    from = "it.displacement_x[1]"
    to = "it.mass[2]"
    [[route]]
    from = "door"
    to = "it.damping")");
  return scenes;
}

class PresetsTest : public testing::Test {
 protected:
  void Start(const std::string& scene, std::vector<std::string> overrides = {}) {
    engine_ = Must(Engine::Start(test::MakeScene(scene, std::move(overrides))));
  }
  void Set(const std::string& assignment) {
    const Input input = Must(SetInput(engine_->scene(), assignment));
    engine_->Advance({&input, 1});
  }
  // Now and then it unsets what it has just chosen.
  void Steer(Random& random, int inputs) {
    for (int i = 0; i < inputs; ++i) {
      Input input = test::AnyInput(*engine_, random);
      if (input.kind == Input::Kind::kSet && random.Below(5) == 0) input.kind = Input::Kind::kReset;
      if (CheckInputs(*engine_, {&input, 1}).ok()) engine_->Advance({&input, 1});
      engine_->Advance();
    }
  }
  void Save(bool with_combination = false) {
    Must(Presets(engine_->scene(), settings_)
             .Save("Evening", CapturePreset(engine_->scene(), engine_->CopySettings().parts,
                                            with_combination)));
  }
  std::vector<Input> RecallInputs() {
    Presets::Recalled preset = Must(Presets(engine_->scene(), settings_).Load("evening"));
    notes_ = preset.notes;
    return ChangesForPreset(PendingSettings(*engine_), preset.inputs);
  }
  void Recall() { engine_->Advance(RecallInputs()); }
  double Number(int part, const char* name) const {
    return engine_->part(part).parameters().Number(name);
  }

  std::optional<Engine> engine_;
  SettingsCache settings_;
  std::vector<std::string> notes_;
};

class SteeredScene : public PresetsTest, public testing::WithParamInterface<std::string> {};

TEST_P(SteeredScene, APresetThatIsRecalledAtOnceChangesNoSample) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Start(GetParam());
    Steer(random, static_cast<int>(6 * seed));
    Save();
    for (int tick = 0; tick < 30; ++tick) engine_->Advance();  // Routes move on meanwhile.
    Engine undisturbed = Must(Engine::Restore(engine_->shared_scene(), engine_->Save()));
    std::vector<TimedInput> recall;
    for (const Input& input : RecallInputs()) recall.push_back({engine_->now(), input});
    EXPECT_TRUE(test::Record(*engine_, Ticks(40), recall) == test::Record(undisturbed, Ticks(40)))
        << "seed " << seed;
    EXPECT_TRUE(engine_->Save() == undisturbed.Save()) << "seed " << seed;
  }
}

TEST_P(SteeredScene, APresetBringsBackAllThatNoRouteWrites) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Start(GetParam());
    Steer(random, 20);
    Save(/*with_combination=*/true);
    const std::vector<PartSettings> saved = engine_->CopySettings().parts;
    Steer(random, 40);
    PendingSettings recalled(*engine_);
    recalled.Accept(Must(recalled.Try(RecallInputs())));
    for (int part = 0; !engine_->scene().IsRoom(part); ++part) {
      for (int row = 0; row < saved[part].parameters().rows(); ++row) {
        const PartSpec& spec = saved[part].spec();
        if (spec.HasRoute(row)) continue;
        EXPECT_TRUE(recalled.of(part).at(row).PlaysLike(saved[part].at(row)))
            << spec.name << "." << spec.model->parameters[row].name << ", seed " << seed;
      }
    }
  }
}

TEST_P(SteeredScene, AnExportedSceneIsValidAndHasTheValuesThatArePlaying) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Start(GetParam(), {"seed=9"});
    Steer(random, 60);
    Set(engine_->scene().rooms[0].name + ".speaker_delay_ms=3");
    Set(engine_->scene().rooms[0].name + ".speaker_delay_ms[1]=4");
    const std::vector<PartSettings> playing = engine_->CopySettings().parts;
    const std::string text = Must(ExportScene(engine_->scene(), playing));
    const auto exported = test::MakeScene(text);
    Must(CheckRoutedSpeakers(*exported));
    Must(CheckCanBeServed(*exported));
    for (int part = 0; part < exported->parts(); ++part) {
      EXPECT_EQ(exported->part(part).seed, engine_->scene().part(part).seed);
      EXPECT_THAT(InputsBetween(PartSettings(exported->part(part)), playing[part]), IsEmpty())
          << text;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Every, SteeredScene, testing::ValuesIn(EverySceneText()));

TEST_F(PresetsTest, AnExportHasTheOverridesAndLongLists) {
  Start("gallery", {"hall.ring=4", "web.nx=50"});
  for (int i = 1; i <= 100; ++i) Set(absl::StrCat("web.mass[", i, "]=", i));
  const auto exported =
      test::MakeScene(Must(ExportScene(engine_->scene(), engine_->CopySettings().parts)));
  EXPECT_EQ(exported->rooms[0].Count(Speaker::Role::kPanned), 4);
  EXPECT_EQ(exported->instruments[1].parameters["mass"].item(99), 100);
  EXPECT_EQ(exported->instruments[1].parameters["mass"].item(149), 60);
}

TEST_F(PresetsTest, AnExportHasALayoutThatTookThePlaceOfARing) {
  Start("quicksand", {"hall.layout=[{angle=0},{angle=90,output=7}]"});
  Set("hall.speaker_gain_db[7]=-3");
  const auto exported =
      test::MakeScene(Must(ExportScene(engine_->scene(), engine_->CopySettings().parts)));
  EXPECT_EQ(ListOutputs(exported->rooms[0].layout), "1, 7");
  EXPECT_EQ(exported->rooms[0].parameters["speaker_gain_db"].item(6), -3);
}

TEST_F(PresetsTest, AnExportSaysWhichFilesAreNotBesideTheScene) {
  const auto scene = test::MakeScene("lattice", {"web.scale_file=a.scl"},
                                     {{"a.scl", MakeAsset("fifths\n2\n3/2\n2/1\n")}});
  EXPECT_THAT(Must(ExportScene(*scene, Must(Engine::Start(scene)).CopySettings().parts)),
              testing::StartsWith("# \"a.scl\" is in the server's working directory"));
}

TEST_F(PresetsTest, AnExportLeavesOutRoutedValuesThatNoSceneCouldHave) {
  Start(R"(instrument = { name = "sand", model = "frenkel-kontorova" }
           route = { from = "sand.loudness", to = "sand.theta_low", out = [0.5, 1] })");
  Set("sand.h=3");
  const auto exported =
      test::MakeScene(Must(ExportScene(engine_->scene(), engine_->CopySettings().parts)));
  EXPECT_EQ(exported->instruments[0].parameters.Number("h"), 3);
}

TEST_F(PresetsTest, RecallingFreesTheSweepAndTheMapsOwnCoefficients) {
  Start(
      "instrument = [{ model = 'scratch', sweep = 'repeat' }, { model = 'fracwave', map = 'henon' "
      "}]");
  Save();
  Set("scratch.lambda=0.8");
  Set("fracwave.a=3");
  Recall();
  EXPECT_TRUE(engine_->part(1).parameters()["a"].is_default());
  for (int tick = 0; tick < 1000; ++tick) engine_->Advance();
  EXPECT_GT(engine_->part(0).model().ReadOutput(0, 0), 0.91) << "λ is on its way up again";
}

TEST_F(PresetsTest, APresetOutlivesEditsOfTheScene) {
  Start("instrument = [{ name = 'nail', model = 'scratch' }, { name = 'web', model = 'lattice' }]");
  Set("nail.dx=0.5");
  Set("web.nx=7");
  Save();

  Start("instrument = [{ name = 'claw', model = 'scratch' }, { name = 'web', model = 'lattice' }]");
  Recall();
  EXPECT_EQ(Number(0, "dx"), 0.5);
  EXPECT_THAT(notes_, ElementsAre(HasSubstr("go to \"claw\"")));

  Start(
      "instrument = [{ name = 'a', model = 'scratch' }, { name = 'b', model = 'scratch' }, { name "
      "= 'web', model = 'lattice' }]");
  Recall();
  EXPECT_NE(Number(0, "dx"), 0.5);
  EXPECT_EQ(Number(2, "nx"), 7);
  EXPECT_THAT(notes_, ElementsAre(HasSubstr("left out")));

  Start("instrument = { model = 'fracwave' }");
  EXPECT_THAT(Presets(engine_->scene(), settings_).Load("evening"),
              FailsWith("nothing for this scene"));
}

TEST_F(PresetsTest, APresetOfTheFirstVersionIsReadWithoutItsFault) {
  Start("instrument = { name = 'new', model = 'fracwave' }");
  const double usual = Number(0, "a");
  settings_.Keep("preset of test", "evening",
                 absl::StrCat("old.map=henon\nold.a=", FormatNumber(usual),
                              "\nold.filter=1\nold.filter=[1, 0.5, 0.25]\nold.gain_db=cycle\n"));
  Recall();
  const Parameters& parameters = engine_->part(0).parameters();
  EXPECT_EQ(FormatValue(parameters.table()[0], parameters.at(0)), "henon");
  EXPECT_TRUE(parameters["a"].is_default());
  EXPECT_THAT(parameters["filter"].items, ElementsAre(1, 0.5, 0.25));
}

TEST_F(PresetsTest, APresetOfTheFirstVersionIsJudgedByTheInstrumentThatGetsIt) {
  Start(
      "instrument = [{ name = 'a', model = 'standard-map' }, { name = 't', model = 'scratch', "
      "gain_db = -20 }]");
  settings_.Keep("preset of test", "evening", "a.gain_db=0\ns.dx=0.5\ns.gain_db=0\n");
  Recall();
  EXPECT_EQ(Number(1, "gain_db"), 0);
}

TEST_F(PresetsTest, ADeletedOrDamagedPresetIsRefusedByName) {
  Start("quicksand");
  Save();
  Presets presets(engine_->scene(), settings_);
  Must(presets.Delete("EVENING"));
  EXPECT_THAT(presets.Load("evening"), FailsWith("unknown preset"));
  settings_.Keep("preset of quicksand", "torn", R"({"inputs": [{"kind": 1}]})");
  EXPECT_THAT(presets.Load("torn"), FailsWith("damaged"));
}

}  // namespace
}  // namespace temblor::server
