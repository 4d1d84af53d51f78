#include "server/timeline/replay_runner.h"

#include <chrono>

#include "server/log/database.h"
#include "server/timeline/timeline_switch.h"
#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::FailsWith;
using test::Must;
using testing::ElementsAre;

class ReplayRunnerTest : public LiveRunnerFixture {
 protected:
  // Session 1 plays in the first rooms, past several logged states, and then the second go live.
  void Record(const std::string& rooms_then, const std::string& rooms_now) {
    const std::string instrument = "instrument = { model = 'scratch' }\n";
    Open(instrument + rooms_then);
    Set("scratch.dx=0.1");
    Play(10s);
    runner_->End();
    Open(instrument + rooms_now);
    Play(300ms);
  }
  void StartReplay() {
    replay_ = Must(ReplayRunner::Open(Reader(), {.session = 1, .live = runner_.get()}, clock_));
    replay_->OnJoin(std::nullopt);
    PlayBoth(1s);
  }
  void PlayBoth(Ticks span) {
    for (; span > 0ms; span -= 50ms) {
      Play(50ms);
      replay_->Step();
    }
  }
  std::vector<float> Gains() const {
    return replay_->Inspect([](const Engine& engine) {
      std::vector<float> gains;
      for (const RoomSound& room : engine.sound().rooms) {
        for (const RoomSound::Speaker& speaker : room.speakers) gains.push_back(speaker.gain);
      }
      return gains;
    });
  }

  std::shared_ptr<ReplayRunner> replay_;
};

TEST_F(ReplayRunnerTest, TodaysMuteHoldsThroughALoggedEditAndALoggedCue) {
  const std::string instrument = "instrument = { model = 'scratch' }\n";
  Open(instrument + "room = [{ name = 'hall' }]");
  Play(1s);
  const Tick edit = Edit(instrument +
                         "room = [{ name = 'hall' }, { name = 'court', ring = 1 }]\n"
                         "cue = { at_s = 2, set = { hall.mute = false } }")
                        .tick;
  Play(3s);
  runner_->End();
  Open(instrument + "room = [{ name = 'hall' }, { name = 'court', ring = 1 }]");
  Set("hall.mute=true");
  StartReplay();
  EXPECT_THAT(Gains(), ElementsAre(0, 0));
  PlayBoth(2s);
  EXPECT_THAT(Gains(), ElementsAre(0, 0, 1));
  const Block first = replay_->broadcast()->Read(edit).value().Copy();
  EXPECT_EQ(first.begin, edit);
  EXPECT_EQ(Must(Engine::Restore(first.scene, first.state.value())).scene().rooms.size(), 2);
  EXPECT_THAT(replay_->Alarms(), testing::IsEmpty());
}

TEST_F(ReplayRunnerTest, TodaysMuteHoldsForTheSpeakersOfARenamedRoom) {
  Record("room = [{ name = 'hall' }, { name = 'court', ring = 1 }]",
         "room = [{ name = 'foyer' }, { name = 'court', ring = 1 }]");
  Set("foyer.mute=true");
  StartReplay();
  PlayBoth(8s);
  EXPECT_THAT(Gains(), ElementsAre(0, 0, 1));
  Set("foyer.mute=default");
  Set("foyer.speaker_gain_db[2]=-20");
  Set("court.mute=true");
  PlayBoth(100ms);
  EXPECT_THAT(Gains(), ElementsAre(1, testing::FloatEq(0.1F), 0));
  EXPECT_THAT(replay_->Alarms(), testing::IsEmpty()) << "other rooms are no difference";
}

TEST_F(ReplayRunnerTest, TodaysMuteHoldsAgainstALoggedRoute) {
  Record("route = { from = 'scratch.x', to = 'main.mute', out = [0, 0.1] }", "");
  StartReplay();
  EXPECT_THAT(Gains(), ElementsAre(1, 1));
  Set("main.mute=true");
  PlayBoth(100ms);
  EXPECT_THAT(Gains(), ElementsAre(0, 0));
  Set("main.mute=false");
  PlayBoth(100ms);
  EXPECT_THAT(Gains(), ElementsAre(1, 1));
}

TEST_F(ReplayRunnerTest, SpeakersFollowTheirGroupsWhereRoomsHaveMoved) {
  Record(
      "room = [{ name = 'a', ring = 1, groups = { left = [1] } }, { name = 'b', ring = 1, groups = "
      "{ right = [1] } }]",
      "room = [{ name = 'c', ring = 1, groups = { right = [1] } }, { name = 'd', ring = 1, groups "
      "= { left = [1] } }]");
  Set("d.mute=true");
  StartReplay();
  EXPECT_THAT(Gains(), ElementsAre(0, 1));
}

TEST_F(ReplayRunnerTest, TodaysTrimsGoByOutputAndTodaysCeilingHolds) {
  Record("room = { ring = 4 }",
         "room = { layout = [{ angle = 0, output = 2 }, { angle = 90, gain_db = -20 }], ceiling_db "
         "= -50 }");
  StartReplay();
  PlayBoth(8s);
  EXPECT_THAT(Gains(), ElementsAre(1, 1, testing::FloatEq(0.1F), 1));
  EXPECT_EQ(replay_->broadcast()->scene()->rooms[0].ceiling_db, -50);
  EXPECT_THAT(replay_->Alarms(), testing::IsEmpty());
}

TEST_F(ReplayRunnerTest, ARoomThatIsNowTwoTakesTheLowerCeiling) {
  Record("room = { ring = 4, groups = { front = [1, 2], back = [3, 4] } }",
         "room = [{ name = 'front', ceiling_db = -1 }, { name = 'back', ceiling_db = -40 }]");
  StartReplay();
  EXPECT_EQ(replay_->broadcast()->scene()->rooms[0].ceiling_db, -40);
}

TEST(WithTodaysOutputStage, TakesTheCrossoverAndAlignsOnlySpeakersThatHaveNotMoved) {
  const auto replayed = [](const std::string& second_then) {
    const std::string room =
        "instrument.model = 'scratch'\n[[room]]\nsubwoofers = 1\n"
        "layout = [{ angle = 0, distance = 2 }, ";
    const auto today =
        test::MakeScene(room + "{ angle = 90, distance = 1 }]\nalign = true\ncrossover_hz = 80");
    return Must(WithTodaysOutputStage(test::MakeScene(room + second_then + "]"), *today));
  };
  EXPECT_EQ(replayed("{ angle = 45 }")->rooms[0].crossover_hz, 80);
  EXPECT_TRUE(replayed("{ angle = 90, distance = 1 }")->rooms[0].align);
  EXPECT_FALSE(replayed("{ angle = 90, distance = 3 }")->rooms[0].align);
  EXPECT_FALSE(replayed("{ angle = 90 }")->rooms[0].align);
}

TEST(WithTodaysOutputStage, LeavesTheBassInTheSpeakersIfTheSubwooferHasGone) {
  const auto scene = [](int format, const std::string& room) {
    return test::MakeScene(
        absl::StrCat("format = ", format, "\ninstrument.model = 'scratch'\n[[room]]\n", room));
  };
  for (const int format : {1, 2}) {
    const auto crossover = [&](const std::string& today) {
      const auto logged = scene(format, "ring = 2\nsubwoofers = 1");
      const auto live = scene(2, "ceiling_db = -3\n" + today);
      return Must(WithTodaysOutputStage(logged, *live))->rooms[0].crossover_hz;
    };
    EXPECT_EQ(crossover("ring = 2\nsubwoofers = 2"), 120);
    EXPECT_EQ(crossover("ring = 2"), std::nullopt);
    EXPECT_EQ(crossover("ring = 4\nsubwoofers = 1"), std::nullopt);
  }
}

TEST_F(ReplayRunnerTest, AStateThatDiffersFromTheLoggedOneIsTakenAndRaisesAnAlarm) {
  Record("", "");
  const std::string logged = [&] {
    SessionPlayer player = Must(SessionPlayer::Open(Reader(), 1));
    Must(player.Seek(TickAt(9000)));
    return player.engine().SavePart(0);
  }();
  Drop();
  Must(Must(Database::Open(options_.database, Database::Access::kWrite))
           ->Run("DELETE FROM inputs WHERE name = 'dx'"));
  Open();
  StartReplay();
  EXPECT_THAT(replay_->Alarms(), testing::IsEmpty());
  PlayBoth(7s);
  ASSERT_EQ(replay_->Alarms().size(), 1);
  EXPECT_EQ(replay_->Alarms()[0].kind, "replay_differs");
  EXPECT_EQ(replay_->CopySettings().parts[0].parameters().Number("dx"), 0.1);

  SessionPlayer player = Must(SessionPlayer::Open(Reader(), 1));
  while (player.engine().now() < TickAt(9000)) Must(player.Advance());
  EXPECT_EQ(player.mismatches(), 1);
  EXPECT_EQ(player.engine().SavePart(0), logged);
}

TEST_F(ReplayRunnerTest, AReplayThatAReloadOvertookDoesNotStart) {
  Record("", "");
  const std::shared_ptr<ReplayRunner> overtaken =
      Must(ReplayRunner::Open(Reader(), {.session = 1, .live = runner_.get()}, clock_));
  const std::shared_ptr<ReplayRunner> other =
      Must(ReplayRunner::Open(Reader(), {.session = 1}, SystemClock()));
  TimelineSwitch timelines(other, SystemClock());
  EXPECT_THAT(timelines.StartReplay(overtaken, *runner_), FailsWith("reloaded"));
  EXPECT_EQ(timelines.Audible(), other);
}

}  // namespace
}  // namespace temblor::server
