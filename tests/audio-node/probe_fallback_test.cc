#include "audio-node/network/probe_fallback.h"

#include <gtest/gtest.h>

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr LocalTime kFirstProbe(1000s);

TEST(ProbeFallback, TakesToDatagramsOnceOneIsAnsweredAndBearsSomeLoss) {
  ProbeFallback fallback;
  EXPECT_FALSE(fallback.by_datagram());
  EXPECT_TRUE(fallback.TrialIsDue(kFirstProbe));
  for (int round = 0; round < 3; ++round) {
    fallback.NoteAnswered();
    for (int lost = 0; lost < 7; ++lost) fallback.NoteSent(kFirstProbe);
    EXPECT_TRUE(fallback.by_datagram());
  }
  fallback.NoteSent(kFirstProbe);
  EXPECT_FALSE(fallback.by_datagram());
  EXPECT_FALSE(fallback.blocked());
}

TEST(ProbeFallback, KeepsTryingTwiceASecondWhileDatagramsAreBlocked) {
  ProbeFallback fallback;
  int trials = 0;
  for (auto elapsed = 0ms; elapsed < 60s; elapsed += 10ms) {
    if (!fallback.TrialIsDue(kFirstProbe + elapsed)) continue;
    fallback.NoteSent(kFirstProbe + elapsed);
    ++trials;
    EXPECT_EQ(fallback.blocked(), elapsed >= 2s);
  }
  EXPECT_EQ(trials, 120);
  fallback.NoteAnswered();
  EXPECT_TRUE(fallback.by_datagram());
  EXPECT_FALSE(fallback.blocked());
}

}  // namespace
}  // namespace temblor::node
