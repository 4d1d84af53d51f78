#include "audio-node/reporter.h"

#include <gmock/gmock.h>

#include "tests/audio-node/simulation.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

class OutputInOneState final : public Output {
 public:
  absl::Status Step(StreamQueue& /*streams*/) override { return absl::OkStatus(); }
  Seconds sleep_time() const override { return 10ms; }
  void Stop() override {}
  bool finished() const override { return false; }
  void Describe(const TimelineStream* /*stream*/, Report& report) override { report.state = state; }

  Report::State state = Report::State::kJoining;
};

TEST(Reporter, SaysWhenANodeHasAllItNeedsAndStillDoesNotSound) {
  test::FakeClock clock;
  SimulatedServer server(ToneScene({}), {}, clock);
  OutputInOneState output;
  StreamQueue streams;
  Reporter reporter;
  const auto problems_after = [&](Ticks span, bool served) {
    Report report;
    for (const LocalTime end = clock.Now() + span; clock.Now() < end; clock.Advance(10ms)) {
      if (served) server.HandleEvents();
      for (Message& message : server.TakeArrivals()) streams.Take(std::move(message));
      report = reporter.Observe(streams, output, clock.Now()).value_or(report);
    }
    return report.problems;
  };
  EXPECT_THAT(problems_after(12s, /*served=*/false), testing::IsEmpty());
  EXPECT_THAT(problems_after(8s, true), testing::IsEmpty());
  EXPECT_THAT(problems_after(4s, true), testing::ElementsAre(testing::HasSubstr("is silent")));
  output.state = Report::State::kLive;
  EXPECT_THAT(problems_after(2s, true), testing::IsEmpty());
}

}  // namespace
}  // namespace temblor::node
