#include "server/steering/kept_rooms.h"

#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using testing::ElementsAre;

class KeptRoomsTest : public LiveRunnerFixture {
 protected:
  // Stops the server, and serves a scene whose hall has these keys.
  void Serve(const std::string& hall, const std::string& file = "piece.toml") {
    if (runner_) runner_->End();
    Open(test::Must(ParseScene(
        {file, "instrument = { model = 'scratch' }\n[[room]]\nname = 'hall'\n" + hall})));
    Play(Ticks(300));
  }
  std::vector<double> Gains() const {
    const Value gains = WholeValueOf("hall", "speaker_gain_db");
    return {gains.item(0), gains.item(1), gains.item(2)};
  }
  std::vector<std::string> Said() const {
    return KeptRooms(*options_.scene, log_->settings()).Describe();
  }
};

TEST_F(KeptRoomsTest, ARoomsSettingsAreKeptUntilTheSceneSaysOtherwise) {
  Serve("");
  for (const char* assignment : {"hall.volume_db=-6", "hall.mute=true", "scratch.dx=0.5"})
    Set(assignment);
  Serve("volume_db = -1");
  EXPECT_EQ(ValueOf("hall", "volume_db"), -1);
  EXPECT_EQ(ValueOf("hall", "mute"), 1);
  EXPECT_NE(ValueOf("scratch", "dx"), 0.5);
  EXPECT_THAT(
      Said(),
      ElementsAre(
          "hall.mute=true is kept from before; to clear it: temblor set hall.mute=default"));
}

TEST_F(KeptRoomsTest, WhatAnEditReplacedDoesNotReturn) {
  Serve("");
  Set("hall.mute=true");
  Serve("mute = false");
  EXPECT_EQ(ValueOf("hall", "mute"), 0);
  Serve("");
  EXPECT_EQ(ValueOf("hall", "mute"), 0);
}

TEST_F(KeptRoomsTest, NorDoesItInACopyOfTheScene) {
  Serve("");
  Set("hall.mute=true");
  Serve("mute = false", "copy.toml");
  Serve("", "copy.toml");
  EXPECT_EQ(ValueOf("hall", "mute"), 0);
}

TEST_F(KeptRoomsTest, AnotherSceneInBetweenLosesNothing) {
  Serve("");
  Set("hall.volume_db=-6");
  Serve("volume_db = -20", "other.toml");
  EXPECT_EQ(ValueOf("hall", "volume_db"), -20);
  Serve("");
  EXPECT_EQ(ValueOf("hall", "volume_db"), -6);
}

TEST_F(KeptRoomsTest, EditingOneSpeakerLeavesTheOthersTrims) {
  Serve("ring = 3");
  Set("hall.speaker_gain_db=[-1, -2]");
  Serve("ring = [{}, { gain_db = -7 }, { gain_db = -8 }]");
  EXPECT_THAT(Gains(), ElementsAre(-1, -7, -8));
  Serve("ring = 3");
  EXPECT_THAT(Gains(), ElementsAre(-1, 0, 0));
}

TEST_F(KeptRoomsTest, ASmallerRoomOfTheSameNameLeavesTheFurtherSpeakers) {
  Serve("ring = 3");
  Set("hall.speaker_gain_db[3]=-4");
  Serve("ring = 2", "other.toml");
  Set("hall.speaker_gain_db[2]=-2");
  Serve("ring = 3");
  EXPECT_THAT(Gains(), ElementsAre(0, -2, -4));
  Set("hall.speaker_gain_db=-1");
  Set("hall.speaker_gain_db[1]=-5");
  EXPECT_THAT(Said(), ElementsAre(testing::HasSubstr("=[-5, -1, -1] is kept")));
}

TEST_F(KeptRoomsTest, WhatIsUnsetIsGoneEvenFromAStateThatIsContinued) {
  options_.carry_on = true;
  Serve("");
  Set("hall.mute=true");
  Serve("ring = 4", "other.toml");
  Set("hall.mute=default");
  Serve("");
  EXPECT_EQ(ValueOf("hall", "mute"), 0);
  EXPECT_THAT(log_->settings().Kept("desk"), testing::IsEmpty());
}

TEST_F(KeptRoomsTest, TheTextOfTheFirstVersionIsRead) {
  Serve("");
  SettingsCache& settings = log_->settings();
  settings.Keep("desk", "hall.mute", "# in place of the default 0 []\nhall.mute=true\n");
  settings.Keep("desk", "hall.volume_db", "# in place of -3 []\nhall.volume_db=-9\n");
  settings.Keep("desk", "hall.speaker_gain_db",
                "# in place of 0 [0, -2]\nhall.speaker_gain_db=0\nhall.speaker_gain_db=[-4, -2]\n");
  Serve("volume_db = -1", "other.toml");
  Serve("volume_db = -3\nring = [{}, { gain_db = -5 }, {}]");
  EXPECT_EQ(ValueOf("hall", "mute"), 1);
  EXPECT_EQ(ValueOf("hall", "volume_db"), -9);
  EXPECT_THAT(Gains(), ElementsAre(-4, -5, 0));
}

}  // namespace
}  // namespace temblor::server
