#include "server/editing/value_writer.h"

#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/random_inputs.h"

namespace temblor::server {
namespace {

using test::Must;

TextWithValues WrittenAfter(const std::string& text, const std::vector<std::string>& assignments) {
  Engine engine = Must(Engine::Start(test::MakeScene(text)));
  for (const std::string& assignment : assignments)
    engine.Advance({{test::SetAt(engine.scene(), 0, assignment).input}});
  return Must(WriteValues(text, engine.CopySettings()));
}

TEST(WriteValues, ChangesTheValuesAndNoOtherByte) {
  const auto scene = [](const char* rho, const char* beta, const char* gain, const char* more) {
    return absl::StrCat(
        "# Übung.\n[[instrument]]  # A storm.\nname = \"storm\"\nmodel = \"equations\"\n",
        "gain_db   = ", gain,
        "  # Café level.\nequations = \"\"\"\nx' = rho  # gain_db = 1\n\"\"\"", more,
        "\n\n[instrument.parameters]\n'β' = { help = \"é\", value = ", beta, " }\nrho = ", rho,
        " # Heat.\n");
  };
  const TextWithValues written =
      WrittenAfter(scene("28", "\"8/3\"", "-1_0", ""),
                   {"storm.rho=31.5", "storm.β=2", "storm.gain_db=-6", "storm.dt=0.5"});
  EXPECT_EQ(written.text, scene("31.5", "2", "-6", "\ndt = 0.5"));
  EXPECT_EQ(written.written.size(), 4);
}

TEST(WriteValues, ListsTakeThePlaceOfSingleItemsAndCommentsStay) {
  EXPECT_EQ(
      WrittenAfter(
          "[[instrument]]\nmodel = 'lattice'\n\"mass[2]\" = 3 # Heavy.\n\"mass[4]\" = 2\nnx = 4\n",
          {"lattice.mass=default", "lattice.mass=[1, 2]", "main.volume_db=-3", "main.mute=true"})
          .text,
      "[[instrument]]\nmodel = 'lattice'\n# Heavy.\nnx = 4\nmass = [1, 2]\n\n[[room]]\nname = "
      "\"main\"\nvolume_db = -3\n");
}

TEST(WriteValues, TheCommentsInAListStay) {
  const std::string head = "[[instrument]]\nmodel = 'lattice'\nmass = ";
  const std::string text = head + "[\n  1.0,  # Bass.\n  2,  # Tenor.\n]\n";
  EXPECT_EQ(WrittenAfter(text, {"lattice.mass[2]=9", "lattice.mass[3]=4"}).text,
            head + "[\n  1.0,  # Bass.\n  9, 4,  # Tenor.\n]\n");
  EXPECT_EQ(WrittenAfter(text, {"lattice.mass=3"}).text, head + "3  # Bass.  # Tenor.\n");
}

TEST(WriteValues, AValueThatIsFadingIsLeftOut) {
  const std::string text = "instrument = { model = 'scratch' }";
  Engine engine = Must(Engine::Start(test::MakeScene(text)));
  Input fade = test::SetAt(engine.scene(), 0, "scratch.gain_db=-30").input;
  fade.fade = {Ticks(9)};
  engine.Advance({{fade}});
  const TextWithValues written = Must(WriteValues(text, engine.CopySettings()));
  EXPECT_EQ(written.text, text);
  EXPECT_THAT(written.notes, testing::ElementsAre(testing::HasSubstr("is fading")));
}

TEST(WriteValues, APartThatTheTextLacksIsNamed) {
  Engine engine = Must(Engine::Start(test::MakeScene("quicksand")));
  engine.Advance({{test::SetAt(engine.scene(), 0, "sand.h=2").input}});
  const TextWithValues written =
      Must(WriteValues("instrument = { model = 'scratch' }", engine.CopySettings()));
  EXPECT_THAT(written.notes, testing::Contains("sand.h has no place in this text"));
}

TEST(WriteValues, TheTextOfEveryModelThenHasWhatWasPlaying) {
  for (const ModelInfo* model : Models()) {
    const std::string text = test::SceneOfModel(model->name);
    Engine engine = Must(Engine::Start(test::MakeScene(text)));
    Random random(2);
    for (int i = 0; i < 40; ++i) engine.Advance({{test::AnyInput(engine, random)}});
    const TextWithValues written = Must(WriteValues(text, engine.CopySettings()));
    EXPECT_THAT(written.notes, testing::IsEmpty());
    const auto scene = test::MakeScene(written.text);
    const PartSettings now(scene->instruments[0]);
    for (int row = 0; row < now.parameters().rows(); ++row) {
      for (int item = 0; item < 3; ++item)
        EXPECT_EQ(now.at(row).item(item), engine.part(0).settings().at(row).item(item))
            << written.text;
    }
  }
}

}  // namespace
}  // namespace temblor::server
