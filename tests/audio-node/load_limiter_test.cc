#include "audio-node/sound/load_limiter.h"

#include <algorithm>

#include "tests/audio-node/simulation.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr int kVoices = 1000;

// Renders on a computer that could just play `capacity` voices. Gives the most that it fell behind.
Seconds RenderFor(Seconds span, int capacity, LoadLimiter& limiter) {
  constexpr Seconds kPiece = 2ms;
  Seconds behind{};
  Seconds worst{};
  for (Seconds done{}; done < span; done += kPiece) {
    const int sounding = std::min(kVoices, limiter.most_voices().value_or(kVoices));
    const Seconds work = kPiece * sounding / capacity;
    limiter.Add(work, kPiece, sounding, kVoices - sounding);
    behind = std::max(Seconds(), behind + work - kPiece);
    worst = std::max(worst, behind);
  }
  return worst;
}

TEST(LoadLimiter, LeavesAComputerThatCopesAlone) {
  LoadLimiter limiter;
  RenderFor(5s, 2000, limiter);
  EXPECT_EQ(limiter.most_voices(), std::nullopt);
  EXPECT_NEAR(limiter.load(), 0.5, 0.01);
}

TEST(LoadLimiter, ShedsVoicesBeforeTheSoundRunsOutAndBringsThemBack) {
  for (const int capacity : {900, 500, 200}) {
    LoadLimiter limiter;
    EXPECT_LT(RenderFor(5s, capacity, limiter), 40ms) << capacity;
    EXPECT_THAT(limiter.most_voices(), testing::Optional(testing::Gt(capacity / 2)));
    EXPECT_LT(limiter.load(), 0.8);
    RenderFor(10s, 2000, limiter);
    EXPECT_EQ(limiter.most_voices(), std::nullopt);
  }
}

TEST(LoadLimiter, DoesNotShedForOneLongWait) {
  LoadLimiter limiter;
  limiter.Add(80ms, 2ms, kVoices, 0);
  RenderFor(60ms, 10000, limiter);
  EXPECT_EQ(limiter.most_voices(), std::nullopt);
}

// Whatever is timed by it seems to take nearly as long as a chunk of sound lasts.
class SlowComputersClock final : public Clock {
 public:
  LocalTime Now() const override { return now_ += 1900us; }
  absl::Time WallTime() const override { return absl::UnixEpoch(); }
  bool SleepUntil(LocalTime /*time*/, std::stop_token /*stop*/) override { return true; }

 private:
  mutable LocalTime now_;
};

TEST(LoadLimiter, ANodeThatCannotKeepUpPlaysOnWithFewerVoicesAndSaysSo) {
  test::FakeClock clock;
  SimulatedServer server(test::MakeScene("quicksand", {"sand.h=0"}), {}, clock);
  SimulatedCard card({}, clock);
  const SlowComputersClock slow;
  DeviceOutput output(
      {.device = {.fit = true}}, [&](const DeviceRequest& request) { return card.Open(request); },
      slow);
  StreamQueue streams;
  float last_peak = 0;
  for (const LocalTime end = clock.Now() + 2s; clock.Now() < end; clock.Advance(5ms)) {
    server.HandleEvents();
    for (Message& message : server.TakeArrivals()) streams.Take(std::move(message));
    if (clock.Now() >= card.next_callback()) last_peak = std::ranges::max(card.Callback().frames);
    test::Must(output.Step(streams));
  }
  Report report;
  output.Describe(streams.current(), report);
  EXPECT_GT(report.voices_shed, 0);
  EXPECT_THAT(report.problems, testing::ElementsAre(testing::HasSubstr("cannot keep up")));
  EXPECT_GT(last_peak, 0);
}

}  // namespace
}  // namespace temblor::node
