#include <absl/strings/str_join.h>

#include "base/asset_pool.h"
#include "engine/scene/address.h"
#include "engine/scene/review.h"
#include "engine/synthesis/channels.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/random_inputs.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

using testing::ElementsAre;

constexpr char kGappedLayout[] = R"(layout = [
  { x = 2.5, y = 3, z = 2.8, output = 4 }, { angle = 180, gain_db = -3 },
  { subwoofer = true, output = 12 }, { angle = -30, elevation = 10, distance = 4, output = 1 }]
)";

std::string SceneWithRoom(const std::string& keys) {
  return "[[instrument]]\nname = 'it'\nmodel = 'standard-map'\n[[room]]\nname = 'hall'\n" + keys;
}

TEST(Room, IsMeasuredFromItsListener) {
  const auto scene = test::MakeScene(SceneWithRoom(R"(listener = [3, 2, 1.5]
      layout = [{ x = 0, y = 0, z = 2 }, { angle = 0, distance = 6 }, { subwoofer = true }]
      subwoofers = [{ x = 1, y = 1 }])"));
  std::vector<Point> positions;
  for (const Speaker& speaker : scene->rooms[0].layout) positions.push_back(speaker.position);
  EXPECT_THAT(positions,
              ElementsAre(Point{-3, -2, 0.5}, Point{-3, 4, -1.5}, Point{}, Point{-2, -1, -1.5}));
}

TEST(Room, HasItsSpeakersInTheOrderOfTheirOutputs) {
  const auto scene = test::MakeScene(SceneWithRoom(kGappedLayout));
  const RoomSpec& room = scene->rooms[0];
  EXPECT_EQ(ListOutputs(room.layout), "1, 4 to 5, 12");
  EXPECT_EQ(room.layout[0].position, Point::At(-30, 10, 4));
  EXPECT_EQ(room.layout[1].position, (Point{2.5, 3, 2.8}));
  EXPECT_TRUE(room.layout[3].subwoofer());
  EXPECT_EQ(room.panning, RoomSpec::Panning::kVbap);
  EXPECT_THAT(room.parameters["speaker_gain_db"].items, ElementsAre(0, 0, 0, 0, -3));
}

TEST(Room, RefusesABadLayoutByName) {
  for (const auto& [keys, reason] : std::vector<std::pair<std::string, std::string>>{
           {"layout = []", "no speakers"},
           {"layout = [{ subwoofer = true }]", "no speakers but subwoofers"},
           {"layout = [{ angle = 0, output = 2 }, { angle = 9, output = 1 }, { angle = 90 }]",
            "two speakers are on output 2"},
           {"layout = [{ angle = 0 }, { x = 0, y = 0 }]", "output 2 is at the listener"},
           {"layout = [{ angle = 0, distance = 0 }]", "at the listener"},
           {"layout = [{ angle = 0 }]\nlistener = [1, 1]", "give its distance"},
           {"layout = [{ x = 0, y = 1 }]\nlistener = 1.6", "must be [x, y]"},
           {"listener = [1, 1]", "goes with a layout"},
           {"layout = [{ x = 1 }]", "needs the key \"y\""},
           {"layout = [{ elevation = 30 }]", "needs the key \"angle\""},
           {"layout = [{ output = 3 }]", "needs its angle, or its x and y"},
           {"layout = [{ x = 1, y = 1, angle = 3 }]", "not some of each"},
           {"layout = [{ azimuth = 30 }]", "write angle, which is clockwise"},
           {"layout = [{ angle = 0, elevation = 100 }]", "from -90 to 90"},
           {"layout = [{ angle = 0, output = 256 }, { angle = 1 }]", "output 257"},
           {"layout = [30, -30]", "a list such as [{ angle"},
           {"align = true\nlayout = [{ angle = 0, distance = 3 }, { angle = 90 }]",
            "speaker 2 has no distance"},
           {"align = true\nsubwoofers = [{ x = 0, y = 5 }]", "speaker 1 has no distance"},
           {"layout = 8", "must be a file's name, or a list"},
           {"layout = [{ angle = 0 }]\nring = 2", "not both"},
           {"layout = [{ angle = 0 }]\nazimuth = 'clockwise'", "CSV"},
           {"panning = 'vbab'", "vbap"},
           {"crossover_hz = 5", "from 30 to 500"},
           {kGappedLayout + std::string("groups = { a = [1, 2] }"),
            "no speaker is on output 2; the room has speakers 1, 4 to 5, 12"},
           {kGappedLayout + std::string("groups = { a = [1, 4, 5] }"),
            "speaker 12 is in no group"}}) {
    EXPECT_THAT(test::TryScene(SceneWithRoom(keys)), test::FailsWith(reason)) << keys;
  }
}

TEST(Room, ALayoutOnTheCommandLineTakesThePlaceOfARing) {
  const auto scene = test::MakeScene(SceneWithRoom("ring = 8\nsubwoofers = 1"),
                                     {"hall.layout=[{angle=0,output=3}]"});
  EXPECT_EQ(ListOutputs(scene->rooms[0].layout), "3");
  EXPECT_EQ(
      test::MakeScene(SceneWithRoom("ring = 8"), {"hall.subwoofers=2", "hall.layout=[{angle=0}]"})
          ->speakers(),
      3);
  EXPECT_EQ(test::MakeScene(SceneWithRoom(kGappedLayout), {"hall.ring=3"})->speakers(), 3);
}

TEST(Room, ALayoutOnTheCommandLineLeavesTheOldSpeakersTrimsBehind) {
  const auto scene = test::MakeScene(
      SceneWithRoom("speaker_gain_db = [3, 0]\n'speaker_delay_ms[2]' = 4"),
      {"hall.speaker_delay_ms[1]=7", "hall.layout=[{angle=0,gain_db=-6},{angle=90,gain_db=-9}]"});
  EXPECT_THAT(scene->rooms[0].parameters["speaker_gain_db"].items, ElementsAre(-6, -9));
  EXPECT_THAT(scene->rooms[0].parameters["speaker_delay_ms"].items, ElementsAre(7));
}

TEST(Room, IsNotAlignedByATableThatHasNoDistances) {
  const auto parse = [](const char* table) {
    return ParseScene(
        {.text = SceneWithRoom("layout = 'v.csv'\nsubwoofers = [{ x = 0, y = 5 }]\nalign = true"),
         .assets = {{"v.csv", MakeAsset(table)}}});
  };
  EXPECT_THAT(parse("angle\n-30\n30\n"), test::FailsWith("speaker 1 has no distance"));
  EXPECT_TRUE(parse("angle,distance\n-30,4\n30,4\n").ok());
}

TEST(Room, ItsControlsGoByOutput) {
  const std::string text = SceneWithRoom(kGappedLayout);
  const auto scene = test::MakeScene(text, {"it.spread=360", "hall.speaker_gain_db[4]=-20"});
  const test::Recording speakers = test::Record(scene, Ticks(300));
  EXPECT_NEAR(test::RmsDb(speakers[1]) - test::RmsDb(speakers[0]), -20, 0.01);
  EXPECT_NEAR(test::RmsDb(speakers[2]) - test::RmsDb(speakers[0]), -3, 0.01);
  EXPECT_THAT(FindIdleItems(*test::MakeScene(text, {"hall.speaker_delay_ms[3]=1"})),
              ElementsAre(testing::HasSubstr("hall has no speaker 3")));

  Engine engine = test::Must(Engine::Start(scene));
  engine.Advance({{Input{Input::Kind::kAction, "hall", "identify"}}});
  for (const int output : {1, 4, 5, 12, 0}) {
    EXPECT_EQ(engine.part(1).model().ReadOutput(0, 0), output);
    for (int tick = 0; tick < kTickRate; ++tick) engine.Advance();
  }
}

TEST(Room, SaysWhatMayNotBeMeant) {
  const auto said = [](const std::string& keys, std::vector<std::string> overrides = {}) {
    const auto scene = test::MakeScene(SceneWithRoom(keys), std::move(overrides));
    const RoomSpec& room = scene->rooms[0];
    return absl::StrCat(absl::StrJoin(room.notes, "|"), absl::StrJoin(room.model->warnings, "|"),
                        absl::StrJoin(FindIdleItems(*scene), "|"));
  };
  using testing::HasSubstr;
  EXPECT_EQ(said(kGappedLayout + std::string("panning = 'dbap'")), "");
  EXPECT_THAT(said(kGappedLayout, {"hall.speaker_gain_db=[0,-1,0,0,0]"}),
              HasSubstr("an item for every output"));
  EXPECT_THAT(said(kGappedLayout, {"hall.speaker_gain_db=-1"}),
              HasSubstr("replaces the trim that speaker 5"));
  EXPECT_THAT(said(kGappedLayout, {"it.sigma=0.1"}), HasSubstr("it.sigma has no effect"));
  EXPECT_THAT(said(kGappedLayout, {"hall.panning=ring"}), HasSubstr("high and low speakers alike"));
  EXPECT_THAT(said("layout = [{ x = 310, y = 0 }]"), HasSubstr("310 m away"));
  EXPECT_THAT(said("align = true"), HasSubstr("align has no effect"));
  EXPECT_THAT(said("align = true\nlayout = [{ x = 6.86, y = 0 }, { x = -3.43, y = 0 }, { subwoofer "
                   "= true, angle = 0 }]"),
              HasSubstr("speaker, 2, by 10.0 ms, and lowers it by 6.0 dB"));
  EXPECT_THAT(SetInput(*test::MakeScene(SceneWithRoom("")), "hall.ceiling_db=-6"),
              test::FailsWith("cannot change while playing"));
}

TEST(Room, AWholeOneKeepsItsOutputsOnADevice) {
  const auto scene =
      test::MakeScene(SceneWithRoom(kGappedLayout) +
                      "groups = { low = [1, 4], high = [5, 12] }\n[[room]]\nname = 'yard'");
  const auto outputs = [&](const char* names) {
    return UsualOutputs(*scene, test::Must(ChannelsOf(*scene, names)));
  };
  EXPECT_THAT(outputs(""), ElementsAre(0, 3, 4, 11, 12, 13));
  EXPECT_THAT(outputs("yard,hall"), ElementsAre(0, 1, 2, 5, 6, 13));
  EXPECT_THAT(outputs("high"), ElementsAre(0, 1));
}

TEST(Room, NeedsRevision3OnlyForAKeyThatIsWritten) {
  EXPECT_EQ(
      test::MakeScene("format = 2\ninstrument.model = 'frenkel-kontorova'\nroom.subwoofers = 1")
          ->revision,
      1);
  for (const char* key :
       {"ceiling_db = -1", "align = true", "subwoofers = [{ output = 9 }]", kGappedLayout})
    EXPECT_EQ(test::MakeScene(SceneWithRoom(key))->revision, 3) << key;
}

TEST(Room, EveryModelCanRiseToTheTopOfADome) {
  for (const ModelInfo* model : test::SoundingModels()) {
    const auto scene =
        test::MakeScene(test::SceneOfModel(model->name),
                        {"main.layout=[{angle=0},{angle=120},{angle=240},{elevation=90}]"});
    const test::Recording speakers =
        test::Record(scene, Ticks(1500), {test::SetAt(*scene, 500, "it.elevation=90")});
    const auto level = [&](int speaker, size_t from_ms) {
      return test::RmsDb(std::span(speakers[speaker]).subspan(48 * from_ms, 24000));
    };
    EXPECT_GT(level(3, 1000), level(3, 0) + 6) << model->name;
    EXPECT_GT(level(3, 1000), level(0, 1000) + 6) << model->name;
  }
}

TEST(Room, AListGivesEachVoiceItsElevation) {
  const auto scene = test::MakeScene(
      SceneWithRoom("layout = [{angle=0},{angle=120},{angle=240},{elevation=90}]"),
      {"it.voices=2", "it.k=0", "it.frequency_hz=[300, 700]", "it.elevation=[0, 90]"});
  const test::Recording speakers = test::Record(scene, Ticks(500));
  EXPECT_LT(test::Spectrum(speakers[0]).PeakDb(650, 750), -100);
  EXPECT_NEAR(test::Spectrum(speakers[0]).PeakHz(), 300, 1);
  EXPECT_NEAR(test::Spectrum(speakers[3]).PeakHz(), 700, 1);
}

TEST(Room, EquationsMayKeepSpreadAsANameOfTheirOwn) {
  const auto scene = test::MakeScene(R"(
    room.layout = [{ angle = 0 }, { angle = 120 }, { angle = 240 }]
    instrument = { model = "equations", parameters.spread = 500, voice = { kind = "sine", hz = "spread" } })");
  const test::Recording speakers = test::Record(scene, Ticks(300));
  EXPECT_NEAR(test::Spectrum(speakers[0]).PeakHz(), 500, 1);
  EXPECT_THAT(speakers[1], testing::Each(0));
}

}  // namespace
}  // namespace temblor
