#include "server/watch/watcher.h"

#include <cstring>

#include <absl/functional/function_ref.h>

#include "base/sofa_file.h"
#include "engine/core/names.h"
#include "server/watch/log_feed.h"
#include "temblor/v1/watch.pb.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

// A feed on a busy computer, where time passes before the reader has dealt with each block.
class DelayedFeed final : public Feed {
 public:
  DelayedFeed(Feed& feed, test::FakeClock& clock, Ticks delay)
      : feed_(feed), clock_(clock), delay_(delay) {}

  const FeedInfo& info() const override { return feed_.info(); }
  TimelineTime Now() const override { return feed_.Now(); }
  absl::StatusOr<Block> Next(std::stop_token stop) override {
    absl::StatusOr<Block> block = feed_.Next(stop);
    clock_.Advance(delay_);
    return block;
  }

 private:
  Feed& feed_;
  test::FakeClock& clock_;
  const Ticks delay_;
};

// Watches a logged session of four seconds, with a visitor at 2.5 s.
class WatcherTest : public LoggedPlay, public FrameSink {
 protected:
  WatcherTest() {
    Begin();
    PlayTo(2500);
    Step({Visitor()});
    PlayTo(4000);
    End();
  }

  bool open() const override { return frames_.size() < most_frames_; }
  void Send(const v1::WatchFrame& frame) override {
    frames_.push_back(frame);
    sent_at_.push_back(clock_.Now());
    if (frames_.size() == 2) clock_.Advance(stall_);
    if (frames_.size() == 3 && binaural_) Must(listeners_.Move(frames_[0].watch_id(), moved_));
  }

  absl::Status Watch(int64_t from, int64_t to, bool skip_when_late = false) {
    const auto feed = Must(OpenLogFeed(Reader(), Session(), {TickAt(from), TickAt(to)}, clock_));
    FrameMaker maker(
        feed->info(), request_, [](Tick) { return absl::UnixEpoch(); }, binaural_);
    RETURN_IF_ERROR(maker.unmet());
    DelayedFeed delayed(*feed, clock_, delay_);
    return Watcher(delayed, maker, *this, clock_, {10, skip_when_late}).Run();
  }

  // The frames' sound must be the renderer's from 2 s to `to`. `before` is called for each tick.
  void ExpectAudioOf(Renderer& renderer, int64_t to, absl::FunctionRef<void(Tick)> before) {
    std::string audio;
    for (const v1::WatchFrame& frame : frames_) audio += frame.audio();
    ASSERT_EQ(audio.size(), (to - 2000) * kFramesPerTick * 2 * sizeof(int16_t));
    Engine engine = Must(Engine::Start(engine_->shared_scene()));
    std::vector<float> samples(2 * kFramesPerTick);
    const char* heard = audio.data();
    float peak = 0;
    while (engine.now() < TickAt(to)) {
      before(engine.now());
      engine.Advance(InputsAt(played_, engine.now()));
      renderer.Render(engine.sound(), samples);
      if (engine.now() <= TickAt(2000)) continue;
      for (const float sample : samples) {
        int16_t word = 0;
        std::memcpy(&word, std::exchange(heard, heard + sizeof word), sizeof word);
        ASSERT_NEAR(word, sample * INT16_MAX, 0.6);
        peak = std::max(peak, sample);
      }
    }
    EXPECT_GT(peak, 1e-3);
  }

  v1::WatchRequest request_;
  ListenerRegistry listeners_;
  std::optional<BinauralWatch> binaural_;
  const Listener moved_{{0.3, -0.2, 0}, 120};  // Where the listener goes after the third frame.
  size_t most_frames_ = SIZE_MAX;
  Ticks stall_{0};  // How long the reader takes over the second frame.
  Ticks delay_{0};  // See DelayedFeed.
  std::vector<v1::WatchFrame> frames_;
  std::vector<LocalTime> sent_at_;
};

TEST_F(WatcherTest, SendsEachFrameAsItsTickSounds) {
  const LocalTime started = clock_.Now();
  Must(Watch(2000, 2950));
  ASSERT_EQ(frames_.size(), 11);
  EXPECT_EQ(frames_[0].tick(), 2001);
  EXPECT_EQ(frames_[1].tick(), 2100);
  EXPECT_EQ(frames_[10].tick(), 2950);
  for (size_t i = 0; i < frames_.size(); ++i) {
    EXPECT_EQ(sent_at_[i] - started, Ticks(frames_[i].tick() - 2000));
  }
}

TEST_F(WatcherTest, SendsTheSceneOnceAndThenOnlyWhatChanges) {
  Must(Watch(2400, 2700));
  ASSERT_EQ(frames_.size(), 4);
  EXPECT_EQ(frames_[0].scene().title(), "quivering quicksand");
  EXPECT_EQ(frames_[0].parts_size(), 2);
  EXPECT_FALSE(frames_[1].has_scene());
  EXPECT_EQ(frames_[1].parts_size(), 0);
  ASSERT_EQ(frames_[2].events_size(), 1);
  EXPECT_EQ(frames_[2].events(0).source(), "entrance");
  ASSERT_EQ(frames_[2].parts_size(), 1);
  EXPECT_EQ(frames_[2].parts(0).combination(), frames_[2].events(0).combination());
}

TEST_F(WatcherTest, ListeningGivesTheStereoRenderWithoutAGap) {
  request_.set_listen("hall");
  request_.set_levels(true);
  Must(Watch(2000, 4000));
  EXPECT_EQ(frames_.back().levels_size(), 9);
  Renderer renderer(engine_->scene(), {Must(ChannelsOf(engine_->scene(), "")).speakers, 2});
  ExpectAudioOf(renderer, 4000, [](Tick) {});
}

TEST_F(WatcherTest, AListenerMovesWithoutAGap) {
  Channels channels = Must(ChannelsOf(engine_->scene(), ""));
  channels.hrtf = Must(LoadHrtf(std::nullopt));
  channels.listener = {.angle = -45};
  binaural_ = {channels.hrtf, Must(listeners_.Add(channels.listener))};
  request_.set_listen("hall");
  request_.set_levels(true);
  Must(Watch(2000, 2500));
  EXPECT_EQ(frames_.back().levels_size(), 9);
  Renderer renderer(engine_->scene(), channels);
  ExpectAudioOf(renderer, 2500, [&](Tick tick) {
    if (tick == TickAt(frames_[2].tick())) renderer.MoveListener(moved_);
  });
}

TEST_F(WatcherTest, ABusyServerStillSendsAStillPicture) {
  delay_ = Ticks(5);
  for (const int64_t tick : {0, 1, 2000, 3999}) {
    frames_.clear();
    Must(Watch(tick, tick + 1));
    ASSERT_EQ(frames_.size(), 1) << tick;
    EXPECT_EQ(frames_[0].tick(), tick + 1);
  }
}

TEST_F(WatcherTest, ABusyServerSendsAReplayFromItsFirstSample) {
  delay_ = Ticks(5);
  request_.set_listen("hall");
  Must(Watch(0, 1000));
  size_t bytes = 0;
  for (const v1::WatchFrame& frame : frames_) bytes += frame.audio().size();
  EXPECT_EQ(bytes, sizeof(int16_t) * 2 * kSampleRate);
}

TEST_F(WatcherTest, GivesTheOutputsAskedFor) {
  request_.add_outputs("Sand.position");
  request_.add_outputs("sand.position");
  Must(Watch(3900, 4000));
  ASSERT_EQ(frames_.back().outputs_size(), 1);
  const v1::WatchFrame::Output& output = frames_.back().outputs(0);
  ASSERT_EQ(output.values_size(), 34);
  const int position =
      Must(FindNamed("output", "position", engine_->scene().part(0).model->outputs));
  EXPECT_FLOAT_EQ(output.values(33), engine_->part(0).model().ReadOutput(position, 33));
  EXPECT_TRUE(frames_.back().audio().empty());
}

TEST_F(WatcherTest, RefusesWhatTheSceneLacks) {
  request_.set_listen("cellar");
  EXPECT_THAT(Watch(0, 100), FailsWith("\"cellar\""));
  request_.add_outputs("sand.loudnes");
  EXPECT_THAT(Watch(0, 100), FailsWith("did you mean \"loudness\""));
}

TEST_F(WatcherTest, ASlowReaderSkipsAheadAndMissesNoEvent) {
  stall_ = Ticks(3000);
  Must(Watch(0, 4000, /*skip_when_late=*/true));
  ASSERT_GT(frames_.size(), 2);
  EXPECT_EQ(frames_[2].tick(), 3101);
  EXPECT_TRUE(std::any_of(frames_[2].events().begin(), frames_[2].events().end(),
                          [](const v1::Event& event) { return event.tick() == 2500; }));
}

TEST_F(WatcherTest, StopsWhenItsReaderGoes) {
  most_frames_ = 2;
  const LocalTime started = clock_.Now();
  Must(Watch(0, 4000));
  EXPECT_EQ(clock_.Now() - started, Ticks(100));
}

}  // namespace
}  // namespace temblor::server
