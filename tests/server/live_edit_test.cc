// Edits on the server: in its log, across a crash, and beside the rooms' settings and hours.
#include "base/asset_pool.h"
#include "server/archive/session_transfer.h"
#include "server/log/log_file.h"
#include "server/log/prune.h"
#include "tests/server/live_runner_fixture.h"
#include "tests/support/spectrum.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::Must;

class LiveEdit : public LiveRunnerFixture {
 protected:
  static std::string Tone(int hz, const std::string& more = "") {
    return absl::StrCat("format = 2\ntitle = '", hz, "'\n", more,
                        "\n[[instrument]]\nname = 'it'\nmodel = 'equations'\nreverb_mix = 0.2\n"
                        "equations = \"x' = 1\"\nvoice = { kind = 'sine', hz = '",
                        hz, " + x' }");
  }
  static std::shared_ptr<const Scene> Sample(float level) {
    return test::MakeScene(
        "instrument = { model = 'equations', voice = { kind = 'sample', file = 'a' } }", {},
        {{"a", MakeAsset(EncodeClip(48000, std::vector<float>(999, level)))}});
  }

  // To the session's end.
  static std::vector<float> Listen(const LogReader& reader, int64_t session, Tick from) {
    SessionPlayer player = Must(SessionPlayer::Open(reader, session));
    const auto scene = Must(player.SceneAt(from));
    CrossfadingRenderer renderer(scene, Must(ChannelsOf(*scene, "")));
    Must(player.Seek(from, &renderer));
    std::vector<float> sound;
    while (player.Advance().ok())
      std::ranges::copy(renderer.Render(player.replica()), std::back_inserter(sound));
    EXPECT_EQ(player.mismatches(), 0);
    return sound;
  }
  int64_t Rows(const char* table) const {
    return Must(Must(LogReader::Open(options_.database))
                    .database()
                    .Integer(absl::StrCat("SELECT count(*) FROM ", table)))
        .value();
  }
};

TEST_F(LiveEdit, AnySeekAndAnExportGiveTheSamplesOfTheWholeSession) {
  Open(Tone(200));
  Play(3s);
  const Tick first = Edit(Tone(300)).tick;
  LoggedInput fade = Assign("it.gain_db=-9");
  fade.input.fade = {2s, Curve::kSmooth};
  runner_->Submit({.inputs = {fade}});
  const Tick second = Edit(Tone(400)).tick;
  Play(3s);
  runner_->End();

  const LogReader reader = Reader();
  EXPECT_EQ(Must(reader.Versions(1)).size(), 3);
  EXPECT_EQ(Must(reader.Source(1, 2)).text, Tone(300));
  EXPECT_THAT(reader.Source(1, 4), test::FailsWith("it has 1 to 3"));
  EXPECT_EQ(Must(reader.Session(1)).title, "400");
  const std::vector<float> whole = Listen(reader, 1, Tick());
  for (const Tick from : {first - 1ms, first, first + 1ms, first + 50ms, second, second + 2500ms}) {
    const std::vector<float> part = Listen(reader, 1, from);
    EXPECT_LT(test::DifferenceDb(part, std::span(whole).last(part.size())), -120) << Count(from);
  }
  Must(ExportSession(reader, 1, folder_ / "one"));
  const int64_t id = Must(ImportSession(folder_ / "one", folder_ / "other.db"));
  EXPECT_TRUE(Listen(Must(LogReader::Open(folder_ / "other.db")), id, Tick()) == whole);
}

TEST_F(LiveEdit, PruningTakesTheVersionsAndTheFilesThatNoLongerPlay) {
  Open(Sample(0.1F));
  std::vector<Tick> edits;
  for (const float level : {0.2F, 0.3F, 0.1F}) {
    Play(1s);
    edits.push_back(Must(runner_->Edit(Sample(level), "test")).tick);
  }
  Play(2s);
  runner_->End();
  const std::vector<float> before = Listen(Reader(), 1, edits[2] + 1s);
  Drop();
  EXPECT_EQ(Rows("files"), 3);

  LogFile file(options_.database);
  Must(Prune(*Must(file.Connect()), {1, {Tick(), edits[1] + 10ms}}));
  const LogReader reader = Must(LogReader::Open(options_.database));
  EXPECT_EQ(Must(reader.Versions(1)).front().number, 3);
  EXPECT_EQ(Rows("scenes"), 2);
  EXPECT_EQ(Rows("files"), 2);
  EXPECT_TRUE(Listen(reader, 1, edits[2] + 1s) == before);
  Must(ExportSession(reader, 1, folder_ / "rest"));
  Must(ImportSession(folder_ / "rest", folder_ / "other.db").status());

  Must(Prune(*Must(file.Connect()), {1, {Tick(), kLastTick}, /*whole=*/true}));
  for (const char* table : {"scenes", "assets", "files", "states"})
    EXPECT_EQ(Rows(table), 0) << table;
}

TEST_F(LiveEdit, ACrashAfterAnEditOrInAFadeResumesToTheStateOfANodeThatCoasted) {
  Open(Tone(200));
  Play(1s);
  for (const char* assignment : {"it.gain_db=-30", "main.volume_db=-20"}) {
    LoggedInput fade = Assign(assignment);
    fade.input.fade = {10s};
    runner_->Submit({.inputs = {fade}});
  }
  Play(1s);
  Must(runner_->Edit(test::MakeScene(Tone(300)), "test").status());
  Engine coasting = Must(Engine::Restore(broadcast().scene(), State()));
  Open(Tone(300));
  Play(2s);
  while (coasting.now() < Computed()) coasting.Advance();
  EXPECT_EQ(broadcast().info().session, 1);
  EXPECT_TRUE(coasting.Save() == State());
  EXPECT_NEAR(ValueOf("main", "volume_db"), -6, 0.5);
}

TEST_F(LiveEdit, ACrashBetweenTheSaveAndTheEditMakesThatEdit) {
  Open(Tone(200));
  Set("it.gain_db=-3");
  Drop();
  clock_.Advance(5s);
  Open(Tone(300));
  const Tick back = Sounding();
  Play(1s);
  EXPECT_GE(Must(Reader().Versions(1)).back().tick, back) << "nodes played the old one till then";
  EXPECT_EQ(broadcast().info().session, 1);
  EXPECT_EQ(broadcast().scene()->title, "300");
  EXPECT_EQ(ValueOf("it", "gain_db"), -3);
  EXPECT_TRUE(LoggedState() == State());

  // One that starts again on a reload does so here too, unless it was being edited.
  Open(Tone(400, "reload = 'restart'"));
  Play(1s);
  EXPECT_EQ(broadcast().info().session, 2);
  NoteEditing(broadcast().timeline(), *log_);
  Open(Tone(500, "reload = 'restart'"));
  Play(1s);
  EXPECT_EQ(broadcast().info().session, 2);

  Open("format = 2\ninstrument.model = 'scratch'");
  EXPECT_EQ(broadcast().info().session, 3) << "another piece, in a file of the same name";
}

TEST_F(LiveEdit, ARoomKeepsItsTrimsAsSpeakersGoAndComeBack) {
  Open(Tone(200, "room = { name = 'hall', ring = 4 }"));
  Set("hall.speaker_gain_db[1]=-1");
  Set("hall.speaker_gain_db[4]=-4");
  Set("hall.mute=true");
  Edit(Tone(200, "room = { name = 'hall', ring = 2 }"));
  EXPECT_EQ(WholeValueOf("hall", "speaker_gain_db").item(0), -1);
  Edit(Tone(200, "room = { name = 'attic' }"));
  Edit(Tone(200, "room = { name = 'hall', ring = 5 }"));
  EXPECT_EQ(WholeValueOf("hall", "speaker_gain_db").item(3), -4);
  EXPECT_EQ(ValueOf("hall", "mute"), 1);
  EXPECT_TRUE(LoggedState() == State());
}

TEST_F(LiveEdit, ARoomThatWasOpenedByHandStaysOpenAndOneWithoutHoursOpens) {
  // The fake clock is near 08:00 UTC.
  const std::string closed =
      "hours = { time_zone = 'UTC', open = { from = '20:00', to = '21:00' } }";
  Open(Tone(200, closed));
  Play(300ms);
  ASSERT_EQ(ValueOf("main", "open"), 0);
  Edit(Tone(200));
  EXPECT_EQ(ValueOf("main", "open"), 1);
  Edit(Tone(200, closed));
  EXPECT_EQ(ValueOf("main", "open"), 0);
  Set("main.open=true");
  Edit(Tone(300, closed));
  Play(2s);
  EXPECT_EQ(ValueOf("main", "open"), 1);
}

TEST_F(LiveEdit, NothingHoldsOnToAnOldScene) {
  Open(Tone(200));
  const std::weak_ptr<const Scene> old = (Edit(Tone(300)), broadcast().scene());
  Edit(Tone(400));
  Play(4s);
  Must(log_->Flush());
  EXPECT_TRUE(old.expired());
}

}  // namespace
}  // namespace temblor::server
