// What an edit keeps of the state. tests/engine/synthesis/crossfade_test.cc listens to it.
#include <absl/strings/str_replace.h>

#include "engine/core/names.h"
#include "tests/support/edited_play.h"

namespace temblor {
namespace {

class SceneEdit : public testing::Test {
 protected:
  void Change(const std::string& from, const std::string& to) {
    ASSERT_THAT(text_, testing::HasSubstr(from));
    text_ = absl::StrReplaceAll(text_, {{from, to}});
    play_.Edit(test::MakeScene(text_));
  }
  double Output(const char* name, int copy = 0) const {
    const Part& part = play_.engine().part(test::Must(play_.engine().scene().FindPart("it")));
    return part.model().ReadOutput(
        test::Must(FindNamed("output", name, part.spec().model->outputs)), copy);
  }
  double Number(const char* name) const { return play_.ValueOf("it", name).number; }

  std::string text_ = R"(# Top.
      room = { name = "hall", ring = 4, speaker_gain_db = [0, 0, -3, 0] }
      sensor = { name = "fader", kind = "value", range = [0, 1] }
      route = { from = "fader", to = "it.r", out = [0, 10] }
      [[instrument]]
      name = "it"
      model = "equations"
      copies = 2
      parameters = { a = 1, b = { value = 2, max = 50 }, c = 1, r = 0 }
      combinations = { parameter = "c", values = [1, 2, 3] }
      start = { x = "i" }
      equations = """
        next x = x + 1
        next y = y + 2
      """)";
  test::EditedPlay play_{test::MakeScene(text_)};
};

TEST_F(SceneEdit, EquationsKeepTheStatesWhoseNamesRemain) {
  play_.Play(10);
  Change("next y = y + 2", "next z = z - 1");
  Change("copies = 2", "copies = 3");
  Change("next x = x + 1", "next w = 7\nnext x = x + 100");
  play_.Play(1);
  EXPECT_EQ(Output("x", 1), 112);
  EXPECT_EQ(Output("x", 2), 103);
  EXPECT_EQ(Output("z"), -1);
  EXPECT_NEAR(Output("t"), 0.011, 1e-12);
}

TEST_F(SceneEdit, AnotherSeedOrNameStartsAfresh) {
  play_.Play(10);
  Change("# Top.", "seed = 2");
  EXPECT_EQ(Output("x"), 1);
}

TEST_F(SceneEdit, WhatAHandSetStaysUnlessThatKeyChanged) {
  play_.Set("it.a=7");
  play_.Set("it.b=8");
  play_.Set("it.combination=2");
  play_.Set("hall.speaker_gain_db[2]=-1");
  play_.Set("hall.speaker_gain_db[3]=-1");
  Change("value = 2,", "value = 40,");
  Change("-3, 0]", "-6, 0]");
  play_.Play(50);
  EXPECT_EQ(Number("b"), 24) << "it glides from where the hand left it";
  play_.Play(50);
  EXPECT_EQ(Number("a"), 7);
  EXPECT_EQ(Number("b"), 40);
  EXPECT_FALSE(play_.ValueOf("it", "b").pinned());
  EXPECT_EQ(Number("c"), 3);
  EXPECT_THAT(play_.ValueOf("hall", "speaker_gain_db").items, testing::ElementsAre(0, -1, -6, 0));
  EXPECT_THAT(play_.notes(), testing::IsEmpty());
}

TEST_F(SceneEdit, EachItemOfAListFollowsItsOwnRouteHandOrKey) {
  const auto gains = [&] {
    play_.Play(100);
    const Value& value = play_.ValueOf("hall", "speaker_gain_db");
    return std::vector{value.item(0), value.item(1), value.item(2), value.item(3)};
  };
  play_.Set("hall.speaker_gain_db=-2");
  Change("-3, 0]", "-4, 0]");
  EXPECT_THAT(gains(), testing::ElementsAre(-2, -2, -4, -2));

  Change("route = { from = \"fader\", to = \"it.r\", out = [0, 10] }", R"(route = [
      { from = "fader", to = "hall.speaker_gain_db[1]", out = [0, -10] },
      { from = "fader", to = "hall.speaker_gain_db[2]", out = [0, -20] },
      ])");
  play_.Play(1, {{Input::Kind::kReading, "fader", "", {}, {0.5}}});
  Change("-4, 0]", "-6, 0]");
  EXPECT_THAT(gains(), testing::ElementsAre(-5, -10, -6, -2));
  Change(R"({ from = "fader", to = "hall.speaker_gain_db[1])", "#");
  EXPECT_THAT(gains(), testing::ElementsAre(0, -10, -6, -2));
  Change(R"({ from = "fader", to = "hall.speaker_gain_db[2])", "#");
  EXPECT_THAT(gains(), testing::ElementsAre(0, 0, -6, -2));
}

TEST_F(SceneEdit, ANewCueDoesNotUndoAMuteByHandAndANewNameSaysThatItDoes) {
  play_.Set("hall.mute=true");
  Change("# Top.", "cue = { at_s = 0.01, set = { hall.mute = false } }");
  play_.Play(20);
  EXPECT_TRUE(play_.ValueOf("hall", "mute").on());
  Change("hall", "nave");
  EXPECT_THAT(play_.notes(), testing::ElementsAre(testing::StartsWith("hall.mute=true no longer")));
}

TEST_F(SceneEdit, AValueThatNoLongerFitsIsNamed) {
  play_.Set("it.b=45");
  Change("max = 50", "max = 10");
  play_.Play(1);
  EXPECT_EQ(Number("b"), 2);
  EXPECT_THAT(play_.notes(), testing::ElementsAre(testing::StartsWith("it.b=45 no longer fits")));
}

TEST_F(SceneEdit, AFadeGoesOnUnlessItsKeyChanged) {
  play_.Set("it.a=1001", {Ticks(1000)});
  play_.Set("it.b=42", {Ticks(1000)});
  Change("{ a = 1, b = { value = 2,", "{ first = 0, a = 1, b = { value = 3,");
  play_.Play(498);
  EXPECT_EQ(Number("a"), 501);
  EXPECT_EQ(Number("b"), 3);
}

TEST_F(SceneEdit, TheFadeOfAListGoesOnButForTheItemsThatChanged) {
  play_.Set("hall.speaker_gain_db=[-8, -8, -8, -8]", {Ticks(1000)});
  Change("-3, 0]", "-1, 0]");
  play_.Play(1000);
  EXPECT_THAT(play_.ValueOf("hall", "speaker_gain_db").items, testing::ElementsAre(-8, -8, -1, -8));
}

TEST_F(SceneEdit, ARouteWritesAgainOnlyIfItChanged) {
  play_.Play(1, {{Input::Kind::kReading, "fader", "", {}, {0.5}}});
  play_.Set("it.r=1");
  Change("# Top.", "# A comment.");
  play_.Play(1);
  EXPECT_EQ(Number("r"), 1);
  Change("[0, 10]", "[0, 100]");
  play_.Play(1);
  EXPECT_EQ(Number("r"), 50);
  Change("route = ", "# route = ");
  play_.Play(100);
  EXPECT_EQ(Number("r"), 0);
}

TEST_F(SceneEdit, PieceTimeAndWaitsGoOn) {
  play_.Play(100);
  Change("# Top.", R"(cue = [{ name = "past", at_s = 0.05, set = { it.a = -1 } },
                             { name = "soon", at_s = 0.11, set = { it.a = 2 } },
                             { name = "then", after = "soon", wait_s = 0.5, set = { it.a = 3 } }])");
  play_.Play(10);
  EXPECT_EQ(Number("a"), 1);
  play_.Play(20);
  EXPECT_EQ(Number("a"), 2);
  Change("wait_s = 0.5", "wait_s = 0.03");
  play_.Play(10);
  EXPECT_EQ(Number("a"), 2);
  play_.Play(1);
  EXPECT_EQ(Number("a"), 3);
  EXPECT_EQ(play_.replica().mismatches(), 0);
}

}  // namespace
}  // namespace temblor
