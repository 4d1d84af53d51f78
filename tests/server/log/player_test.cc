#include "server/log/player.h"

#include "server/log/database.h"
#include "server/log/tick_recorder.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

class SessionPlayerTest : public LoggedPlay {
 protected:
  // The peak difference between playing from the start and seeking, over the session's last ticks.
  float SeekError(Ticks compared) {
    const Tick from = Session().end - compared;
    Engine throughout = Must(Engine::Start(engine_->shared_scene()));
    const test::Recording expected = test::Record(throughout, Session().end - Tick(), played_);

    SessionPlayer player = Must(SessionPlayer::Open(Reader(), 1));
    CrossfadingRenderer renderer(player.scene(), Must(ChannelsOf(*player.scene(), "")));
    Must(player.Seek(from, &renderer));
    float error = 0;
    float peak = 0;
    for (int64_t first = Count(from) * kFramesPerTick; player.Advance().ok();
         first += kFramesPerTick) {
      const std::span<const float> frames = renderer.Render(player.replica());
      for (size_t i = 0; i < frames.size(); ++i) {
        const float sample = expected[i % expected.size()][first + i / expected.size()];
        error = std::max(error, std::abs(frames[i] - sample));
        peak = std::max(peak, std::abs(sample));
      }
    }
    EXPECT_GT(peak, 1e-3) << "silence would prove nothing";
    return error;
  }

  void Edit(const std::string& sql) {
    writer_.reset();
    Must(Must(Database::Open(options_.file, Database::Access::kWrite))->Script(sql));
  }
};

TEST_F(SessionPlayerTest, ReachesTheLiveStateAtAnyTickInAnyOrder) {
  Begin();
  const int64_t interval = StateInterval(engine_->Save().size()).count();
  std::map<int64_t, std::string, std::greater<>> states;
  for (const int64_t tick : {int64_t{0}, int64_t{1}, int64_t{999}, int64_t{1000}, interval - 1,
                             interval, interval + 1, 2 * interval + 500}) {
    PlayTo(tick);
    states[tick] = engine_->Save();
    Step({Setting(absl::StrCat("sand.h=", tick % 7, ".1234567890123456")), Visitor()});
  }
  End();
  SessionPlayer player = Must(SessionPlayer::Open(Reader(), 1));
  for (const auto& [tick, state] : states) {
    Must(player.Seek(TickAt(tick)));
    EXPECT_EQ(player.engine().Save(), state) << tick;
  }
  EXPECT_THAT(player.Seek(engine_->now() + Ticks(1)), FailsWith("outside session 1"));
  Must(player.Seek(engine_->now()));
  EXPECT_THAT(player.Advance(), FailsWith("OUT_OF_RANGE"));
}

TEST_F(SessionPlayerTest, SeekingGivesTheSamplesOfPlayingUpToThere) {
  Begin();
  PlayTo(3000);
  Step({Visitor(), Setting("hall.volume_db=-3")});
  PlayTo(11000);
  End();
  EXPECT_LT(SeekError(Ticks(500)), 1e-6);
}

TEST_F(SessionPlayerTest, SeekingAllowsForAReverbsTail) {
  Begin(test::MakeScene("lattice"));
  PlayTo(20000);
  End();
  EXPECT_LT(SeekError(Ticks(200)), 1e-6);
}

TEST_F(SessionPlayerTest, SeekingAllowsForAReverbThatWasSwitchedOnSinceTheLastState) {
  Begin(test::MakeScene("lattice", {"web.reverb_mix=0"}));
  PlayTo(500);
  Step({Setting("web.reverb_mix=0.5")});
  PlayTo(3500);
  End();
  EXPECT_LT(SeekError(Ticks(200)), 1e-6);
}

TEST_F(SessionPlayerTest, SeekingAllowsForAReverbThatWasJustSwitchedOff) {
  Begin(test::MakeScene("lattice"));
  Step({Setting("web.reverb_tail=1"), Setting("hall.speaker_delay_ms=300")});
  PlayTo(3000);
  Step({Setting("web.reverb_mix=0")});
  PlayTo(4120);
  End();
  EXPECT_LT(SeekError(Ticks(200)), 1e-6);
}

TEST_F(SessionPlayerTest, FollowsASessionThatIsStillPlaying) {
  Begin();
  Must(writer_->Flush());
  SessionPlayer player = Must(SessionPlayer::Open(Reader(), 1));
  EXPECT_THAT(player.Advance(), FailsWith("ends here"));
  Step({Next()});
  Must(writer_->Flush());
  Must(player.Advance());
  EXPECT_EQ(player.engine().Save(), engine_->Save());
}

TEST_F(SessionPlayerTest, ListsButDoesNotPlayANewerRevisionsSession) {
  Begin();
  Step({Next()});
  End();
  Edit("UPDATE sessions SET engine_revision = 999");
  EXPECT_THAT(SessionPlayer::Open(Reader(), 1), FailsWith("update Temblor"));
  EXPECT_EQ(Must(Reader().Events(1, {Tick(), kLastTick}, 10)).size(), 1);
}

TEST_F(SessionPlayerTest, NamesWhatIsDamaged) {
  Begin();
  Step({Next()});
  End();
  for (const auto& [edit, message] :
       {std::pair("UPDATE inputs SET numbers = '[1,'", "an input after tick 0 is garbled"),
        std::pair("DELETE FROM inputs; UPDATE states SET state = x'00'", "state is damaged"),
        std::pair("DELETE FROM states", "no state near tick 0"),
        std::pair("UPDATE scenes SET text = '['", "scene of session 1 cannot be read")}) {
    Edit(edit);
    EXPECT_THAT(SessionPlayer::Open(Reader(), 1), FailsWith(message));
  }
}

}  // namespace
}  // namespace temblor::server
