#include "server/timeline/subscription.h"

#include <chrono>

#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;

class SubscriptionTest : public LiveRunnerFixture {
 protected:
  // All that is to be sent now, as a letter each: Welcome, block, block with a state, Farewell.
  std::string Take(Subscription& subscription) {
    std::string letters;
    while (const auto message = subscription.Next(runner_->broadcast())) {
      if (const auto* outgoing = std::get_if<OutgoingBlock>(&*message)) {
        letters += outgoing->with_state ? 'S' : 'b';
        skips_ += sent_ && *sent_ != outgoing->block->begin;
        sent_ = outgoing->block->end;
      } else {
        letters += std::holds_alternative<Subscription::Welcome>(*message) ? 'W' : 'F';
      }
    }
    return letters;
  }

  std::optional<Tick> sent_;
  int skips_ = 0;
};

TEST_F(SubscriptionTest, ANodeThatKeepsUpGetsEveryBlockAndSeveralStatesASecond) {
  Open();
  Play(5s);
  Subscription subscription("hall");
  EXPECT_THAT(Take(subscription), testing::MatchesRegex("WS[Sb]+"));
  for (int second = 0; second < 10; ++second) {
    subscription.Confirm(sent_.value());
    Play(1s);
    const std::string letters = Take(subscription);
    EXPECT_GE(std::count(letters.begin(), letters.end(), 'S'), 2);
  }
  EXPECT_EQ(skips_, 0);
  runner_->End();
  EXPECT_THAT(Take(subscription), testing::MatchesRegex("[Sb]+F"));
}

TEST_F(SubscriptionTest, AStalledNodeIsSentNothingMoreAndThenSkippedAhead) {
  Open();
  Subscription subscription("");
  for (int second = 0; second < 20; ++second) {
    Play(1s);
    Take(subscription);
  }
  EXPECT_LT(sent_.value(), Tick(kMostUnconfirmed + 1s));
  subscription.Confirm(sent_.value());
  EXPECT_THAT(Take(subscription), testing::MatchesRegex("S[Sb]{30,70}"));
  EXPECT_EQ(skips_, 1);
  EXPECT_EQ(sent_, Computed());
}

TEST_F(SubscriptionTest, AnEditIsAWelcomeAndAStateWithNoTickLeftOut) {
  const std::string instrument = "instrument = { model = 'scratch' }\n";
  Open(instrument + "room.name = 'hall'");
  Play(2s);
  Subscription subscription("hall");
  Take(subscription);
  Edit(instrument + "room.name = 'hall' # Edited.");
  EXPECT_THAT(Take(subscription), testing::MatchesRegex("WS[Sb]+"));
  EXPECT_EQ(skips_, 0);
  // A newcomer goes through the edit too, so that its filters settle as the others' have.
  Subscription newcomer("hall");
  EXPECT_THAT(Take(newcomer), testing::MatchesRegex("WS[Sb]+WS[Sb]+"));

  Edit(instrument + "room.name = 'attic'");
  EXPECT_EQ(Take(subscription), "F");
  Edit(instrument + "room.name = 'hall'");
  EXPECT_THAT(Take(subscription), testing::MatchesRegex("WS[Sb]+"));
}

TEST_F(SubscriptionTest, ANodeRestsWhileTheSceneLacksItsGroup) {
  Open();
  Play(200ms);
  Subscription subscription("hall");
  Take(subscription);
  Open("[[room]]\nname = 'attic'\n[[instrument]]\nmodel = 'scratch'");
  Play(200ms);
  EXPECT_EQ(Take(subscription), "F");
  Open();
  Play(200ms);
  EXPECT_THAT(Take(subscription), testing::StartsWith("WS"));
}

}  // namespace
}  // namespace temblor::server
