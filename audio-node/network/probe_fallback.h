#pragma once

#include "base/clock.h"

namespace temblor::node {

// Chooses between datagrams and the stream. The stream is known to work, so it serves until a
// datagram is answered, and again when several in a row are not. Meanwhile one is tried now and
// then.
class ProbeFallback {
 public:
  bool by_datagram() const { return unanswered_ < kLostInARow; }
  // Whether so many trials have failed that it is no chance.
  bool blocked() const { return unanswered_ == kLostInARow + kFailedTrials; }
  bool TrialIsDue(LocalTime now) const { return now >= next_trial_; }

  void NoteSent(LocalTime now) {
    if (!blocked()) ++unanswered_;
    next_trial_ = now + kTrialEvery;
  }
  void NoteAnswered() { unanswered_ = 0; }

 private:
  static constexpr int kLostInARow = 8;
  static constexpr int kFailedTrials = 5;
  static constexpr std::chrono::milliseconds kTrialEvery{500};

  int unanswered_ = kLostInARow;
  LocalTime next_trial_;
};

}  // namespace temblor::node
