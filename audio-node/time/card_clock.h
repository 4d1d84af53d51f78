#pragma once

#include <cstdint>
#include <optional>

#include "audio-node/time/lower_envelope_fit.h"
#include "base/clock.h"

namespace temblor::node {

// Estimates when each frame leaves a sound card, from callbacks that may run late.
class CardClock {
 public:
  explicit CardClock(int nominal_rate) : nominal_rate_(nominal_rate) {}

  // A callback reckoned that `frame` would sound at `time`. Gives the size of the jump, if the
  // card turns out to have stopped for a moment or to have changed its latency.
  std::optional<Seconds> Add(int64_t frame, LocalTime time);

  // Whether the others may be called.
  bool ready() const { return ready_; }
  LocalTime TimeOf(int64_t frame) const;
  // Our seconds in one of the card's.
  double period_ratio() const { return 1 + fit_.slope(); }
  Seconds uncertainty() const { return Seconds(fit_.uncertainty()); }
  bool settled() const { return fit_.settled(); }

 private:
  void StartAgainAt(LowerEnvelopeFit::Point point);
  std::optional<Seconds> Refit();

  double nominal_rate_;
  std::optional<LocalTime> origin_;
  LowerEnvelopeFit fit_{Seconds(30)};  // Our clock less the card's, plus the lateness.
  std::optional<LowerEnvelopeFit::Point> least_delayed_;  // Since `interval_start_`.
  double interval_start_ = 0;
  int64_t points_ = 0;
  int early_run_ = 0;
  bool ready_ = false;
};

}  // namespace temblor::node
