#include <functional>
#include <utility>

#include <gmock/gmock.h>

#include "audio-node/time/callback_size_estimator.h"
#include "audio-node/time/card_clock.h"
#include "audio-node/time/server_clock.h"
#include "engine/math/random.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr LocalTime kBooted(1000s);

// A server whose clock can change its rate, by default a few hundred microseconds away.
class ProbedServer {
 public:
  using Delay = std::function<double(Random&)>;

  explicit ProbedServer(uint64_t seed = 1) : random_(seed) {}

  void Run(Seconds span) {
    for (const LocalTime end = now_ + Nanoseconds(span.count()); now_ < end;) {
      RoundTrip trip{.epoch = epoch_, .sent = now_};
      if (clock_.Pause() > 100ms) Pass(wake_up_delay_.count());
      Pass(delay_(random_));
      trip.arrived = trip.left = timeline_time_;
      Pass(delay_(random_));
      trip.received = now_;
      ++trips_;
      fix_ = clock_.Add(trip).value_or(fix_);
      Pass(Seconds(clock_.Pause()).count());
    }
  }
  // Lets time pass with no probe.
  void Coast(Seconds span) { Pass(span.count()); }
  // Of each way, in seconds.
  void SetDelay(Delay delay) { delay_ = std::move(delay); }
  void SetPpm(double ppm) { rate_ = 1 + ppm * 1e-6; }
  // How much longer a probe takes that follows a pause.
  void SetWakeUpDelay(Seconds delay) { wake_up_delay_ = delay; }
  void Restart(std::chrono::nanoseconds jump) {
    timeline_time_ += jump;
    ++epoch_;
  }
  Seconds Error() const { return std::chrono::abs(fix_.At(now_) - timeline_time_); }
  const ClockFix& fix() const { return fix_; }
  int TakeTrips() { return std::exchange(trips_, 0); }

 private:
  void Pass(double seconds) {
    now_ += Nanoseconds(seconds);
    timeline_time_ += Nanoseconds(seconds * rate_);
  }

  Random random_;
  Delay delay_ = [](Random& random) { return random.Between(200e-6, 600e-6); };
  int trips_ = 0;
  LocalTime now_ = kBooted;
  TimelineTime timeline_time_{std::chrono::days(400)};
  double rate_ = 1;
  Seconds wake_up_delay_{};
  uint64_t epoch_ = 0;
  ServerClock clock_;
  ClockFix fix_;
};

TEST(ServerClock, FindsOffsetAndRateFromTheQuickestTrips) {
  ProbedServer server;
  server.SetPpm(80);
  server.Run(30s);
  EXPECT_LT(server.Error(), 10us);
  EXPECT_NEAR(server.fix().rate, 1 + 80e-6, 1e-6);
  EXPECT_NEAR(server.fix().round_trip.count(), 400e-6, 40e-6);
}

TEST(ServerClock, IsNotMisledByAServerThatSleepsBetweenProbes) {
  ProbedServer server;
  server.SetWakeUpDelay(2ms);
  server.Run(600s);
  EXPECT_LT(server.Error(), 10us);
}

TEST(ServerClock, StartsAfreshWhenTheServersClockJumps) {
  ProbedServer server;
  server.Run(30s);
  server.Restart(-7s);
  server.Run(1s);
  EXPECT_LT(server.Error(), 50us);
}

// NTP slews the monotonic clock, by up to 500 ppm.
TEST(ServerClock, FollowsAChangeOfRate) {
  for (const double ppm : {-500, -20, 20, 500}) {
    ProbedServer server;
    server.Run(100s);
    server.SetPpm(ppm);
    for (int second = 0; second < 60; ++second) {
      server.Run(1s);
      ASSERT_LT(server.Error(), 1ms) << ppm << " ppm, second " << second;
    }
    EXPECT_LT(server.Error(), 100us) << ppm;
  }
}

// One packet in fifty has the least delay, and one in a thousand beats even that.
double RarelyQuick(Random& random) {
  const double luck = random.Between(0, 1);
  if (luck < 0.001) return random.Between(1e-3, 2e-3);
  return luck < 0.02 ? random.Between(2e-3, 2.1e-3) : random.Between(2e-3, 38e-3);
}

TEST(ServerClock, HoldsItsRateThroughACutThoughSomeTripsAreUnusuallyQuick) {
  std::vector<Seconds> errors;
  for (int seed = 0; seed < 20; ++seed) {
    ProbedServer server(seed);
    server.SetDelay(RarelyQuick);
    server.SetPpm(seed % 2 == 0 ? 50 : -50);
    server.Run(30s);
    server.Coast(20s);
    errors.push_back(server.Error());
  }
  std::ranges::sort(errors);
  EXPECT_LT(errors[10], 50us);
  EXPECT_LT(errors[17], 200us);
}

TEST(ServerClock, FavoursClocksThatRunAlikeAndStillFindsThoseThatDoNot) {
  const auto median_ppm_error = [](double ppm) {
    std::vector<double> errors;
    for (int seed = 0; seed < 21; ++seed) {
      ProbedServer server(seed);
      server.SetDelay([](Random& random) { return random.Between(2e-3, 62e-3); });
      server.SetPpm(ppm);
      server.Run(30s);
      errors.push_back(std::abs((server.fix().rate - 1) * 1e6 - ppm));
    }
    std::ranges::sort(errors);
    return errors[10];
  };
  EXPECT_LT(median_ppm_error(0), 0.7 * median_ppm_error(50));
  EXPECT_LT(median_ppm_error(100), 20);
}

TEST(ServerClock, IsNotMisledByUnusuallyQuickTripsAsTheyMountUp) {
  ProbedServer server;
  server.SetDelay(RarelyQuick);
  server.Run(60s);
  for (int minute = 1; minute < 8; ++minute) {
    server.Run(60s);
    EXPECT_LT(server.Error(), 50us) << minute;
  }
}

TEST(ServerClock, FollowsAChangeOfRouteBothWays) {
  ProbedServer server;
  server.SetPpm(80);
  for (const double least : {200e-6, 20e-6, 200e-6}) {
    server.SetDelay([=](Random& random) { return random.Between(least, 3 * least); });
    for (int second = 0; second < 30; ++second) {
      server.Run(1s);
      ASSERT_LT(server.Error(), 30us) << least << ", second " << second;
    }
  }
}

TEST(ServerClock, CopesWithDelaysThatNeverVary) {
  ProbedServer server;
  server.SetDelay([](Random&) { return 1e-3; });
  server.SetPpm(-300);
  server.Run(5s);
  EXPECT_LT(server.Error(), 1us);
}

TEST(ServerClock, ProbesASlowLinkWithoutABreakAtFirstAndEightTimesASecondLater) {
  ProbedServer server;
  server.SetDelay([](Random& random) { return random.Between(2e-3, 38e-3); });
  server.Run(30s);
  EXPECT_NEAR(server.TakeTrips(), 30 / 40e-3, 30);
  server.Run(90s);
  server.TakeTrips();
  server.Run(30s);
  EXPECT_NEAR(server.TakeTrips(), 30 * 8, 8);
}

TEST(CardClock, CountsFramesBeyondThirtyTwoBits) {
  constexpr int64_t kFirst = (int64_t{1} << 32) - 48000;
  const auto sounds_at = [](int64_t frame) { return kBooted + Nanoseconds(frame / 48004.8); };
  Random random(1);
  CardClock card(48000);
  int64_t frame = kFirst;
  for (; frame < kFirst + 20 * 48000; frame += 256) {
    ASSERT_FALSE(card.Add(frame, sounds_at(frame) + Nanoseconds(random.Between(0, 2e-3))));
  }
  EXPECT_LT(std::chrono::abs(card.TimeOf(frame) - sounds_at(frame)), 10us);
  EXPECT_NEAR(card.period_ratio(), 1 - 100e-6, 1e-6);
}

TEST(CallbackSizeEstimator, CountsCallbacksInARowAsOneAndForgetsAStall) {
  CallbackSizeEstimator callback_size(48000);
  LocalTime now = LocalTime() + 1h;
  const auto call = [&](int pieces) {
    for (int piece = 0; piece < pieces; ++piece) {
      const std::chrono::milliseconds delay = 30ms + piece * 10ms;
      callback_size.Add({.frames = 480, .sounds_at = now + piece * 50us + delay, .delay = delay});
    }
    now += pieces * 10ms;
  };
  call(1);
  call(1);
  EXPECT_EQ(callback_size.frames(), 480);
  call(3);
  EXPECT_EQ(callback_size.frames(), 1440);
  EXPECT_EQ(callback_size.delay(), Seconds(30ms));
  for (int i = 0; i < 900; ++i) call(1);
  EXPECT_EQ(callback_size.frames(), 1440);
  for (int i = 0; i < 1200; ++i) call(1);
  EXPECT_EQ(callback_size.frames(), 480);
}

}  // namespace
}  // namespace temblor::node
