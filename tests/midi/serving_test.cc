// Notes on their way through a server: into its log, and out to a watcher.
#include "server/installation/sensor_admission.h"
#include "server/services/legacy_scene.h"
#include "server/watch/log_feed.h"
#include "server/watch/watcher.h"
#include "temblor/v1/watch.pb.h"
#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::Must;

constexpr char kServedKeys[] = R"toml(
  sensor = [{ name = "keys", kind = "midi-note" }]
  [[instrument]]
  name = "piano"
  model = "equations"
  voice = [{ kind = "bell", strike = "keys.event", hz = "midi(keys.pitch)", level = "0.2*keys" }]
  [[instrument]]
  name = "web"
  model = "lattice"
  nx = 4
  displace = 0.5
)toml";

class ServedNotes : public LiveRunnerFixture, public FrameSink {
 protected:
  bool open() const override { return true; }
  void Send(const v1::WatchFrame& frame) override {
    frames_.push_back(frame);
    notes_.insert(notes_.end(), frame.notes().begin(), frame.notes().end());
  }

  void WatchLog(const std::string& output, Ticks ahead) {
    v1::WatchRequest request;
    request.set_notes(true);
    request.add_outputs(output);
    const LogReader reader = Reader();
    const SessionInfo session = Must(reader.Session(1));
    const auto feed = Must(OpenLogFeed(reader, session, {Tick(), Computed()}, clock_));
    FrameMaker maker(feed->info(), request, [](Tick) { return absl::UnixEpoch(); });
    Must(Watcher(*feed, maker, *this, clock_, {10, false, ahead}).Run());
  }

  std::vector<v1::WatchFrame> frames_;
  std::vector<v1::WatchFrame::Note> notes_;
};

TEST_F(ServedNotes, AChordIsLoggedAndComesOutWithItsTicks) {
  Open(kServedKeys);
  Play(200ms);
  SensorAdmission sensors(*runner_, *log_, clock_);
  for (const double pitch : {57, 69, 69, 81}) {
    sensors.Fire(options_.scene->sensors[0],
                 {.value = 0.5, .id = absl::StrCat(pitch), .pitch = pitch},
                 /*replaying=*/false);
  }
  Play(200ms);
  EXPECT_TRUE(LoggedState() == State());

  WatchLog("piano.t", 0ms);
  std::erase_if(notes_, [](const auto& note) { return note.instrument() != "piano"; });
  ASSERT_EQ(notes_.size(), 3) << "the repeat counts once";
  for (int i = 0; i < 3; ++i) {
    EXPECT_EQ(notes_[i].tick(), notes_[0].tick() + i);
    EXPECT_FLOAT_EQ(notes_[i].hz(), 220 << i);
    EXPECT_FLOAT_EQ(notes_[i].level(), 0.1F);
  }
}

TEST_F(ServedNotes, ALatticesBellComesWithItsParticlesPulseAndAheadOfItsSound) {
  Open(kServedKeys);
  Play(2s);
  WatchLog("web.crossing_x", 150ms);
  std::set<std::pair<int64_t, int>> bells;
  std::set<std::pair<int64_t, int>> pulses;
  for (const v1::WatchFrame::Note& note : notes_)
    (note.pulse() == "crossing_x" ? pulses : bells).insert({note.tick(), note.copy()});
  EXPECT_GT(bells.size(), 2);
  EXPECT_THAT(bells, testing::IsSubsetOf(pulses));
  for (const v1::WatchFrame& frame : frames_)
    EXPECT_EQ(frame.ahead_us(), 1000 * std::min<int64_t>(frame.tick(), 150));
}

TEST_F(ServedNotes, AGatewayOfTheFirstReleaseIsToldToUpdate) {
  EXPECT_THAT(LegacySource(*test::MakeScene(kServedKeys), LegacyReader::kGateway),
              test::FailsWith("a sensor of kind \"midi-note\""));
}

}  // namespace
}  // namespace temblor::server
