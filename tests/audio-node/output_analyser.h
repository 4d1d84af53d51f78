#pragma once

#include <complex>
#include <span>
#include <utility>
#include <vector>

#include "audio-node/time/seconds.h"
#include "engine/core/time.h"

namespace temblor::node {

// Judges a steady tone as it leaves a card, knowing nothing of what the node believes.
class OutputAnalyser {
 public:
  struct Result {
    std::vector<float> late_us;  // For each buffer that had the tone at its full level.
    Seconds missing{};           // The length of all the others.
    // The most that a sample left the tone's path, as a share of it.
    double largest_discontinuity = 0;

    // The size that this share of the errors stay within.
    double ErrorUs(double share) const;
    bool clicked() const { return largest_discontinuity > 1e-3; }
  };

  // `rendered` is the same tone at the engine's rate, from `start` on the timeline.
  OutputAnalyser(double hz, std::span<const float> rendered, TimelineTime start);

  // These samples, `spacing` apart, left the card from `start` on.
  void Analyse(std::span<const float> samples, TimelineTime start, Seconds spacing);
  // Since the last call.
  Result TakeResult() { return std::exchange(result_, {}); }

 private:
  std::complex<double> Phasor(std::span<const float> samples, TimelineTime start,
                              Seconds spacing) const;

  double hz_;
  std::complex<double> true_phasor_;
  double last_ = 0;
  double before_last_ = 0;
  Result result_;
};

}  // namespace temblor::node
