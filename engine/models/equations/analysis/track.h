#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/models/equations/analysis/range.h"

namespace temblor::equations {

struct Period {
  double steps = 0;
  bool regular = false;  // Or else it is only the mean of cycles that differ.
};

// One variable of one copy, followed through a window of steps. Its cycles are counted as they
// come, so a period of two steps and one of a million take the same memory.
class Track {
 public:
  static constexpr int kBlocks = 8;  // The parts of a window, whose means show a trend.

  // A cycle is a rise from below `lower` to above `upper`. The gap keeps ripples from counting.
  Track(double lower, double upper) : lower_(lower), upper_(upper) {}
  Track() = default;
  // An empty track with levels that suit what this one has seen.
  Track Successor() const;
  // Keeps samples for a spectrum, each the mean of this many steps.
  void Record(int64_t stride) { stride_ = stride; }

  void Add(double value, int block) {
    if (steps_ == 0) first_ = value;
    // Without the offset, a small swing far from 0 would be lost in the squares.
    const double offset = value - first_;
    blocks_[block].range.Add(value);
    blocks_[block].sum += offset;
    ++blocks_[block].steps;
    squares_ += offset * offset;
    if (value < lower_) armed_ = true;
    if (armed_ && value > upper_) Rise(value);
    if (stride_ > 0) Sample(offset);
    last_ = value;
    ++steps_;
  }

  Range range() const;
  int64_t cycles() const { return std::max<int64_t>(rises_ - 1, 0); }
  // The mean length of a cycle, once there are two.
  std::optional<Period> Cycle() const;
  // That, or the strongest line of the spectrum where the cycles differ.
  std::optional<Period> MainPeriod() const;
  // The change in a step, if it goes one way throughout and does not slow down.
  std::optional<double> Growth() const;
  // Whether it swings less in each block than in the one before.
  bool IsFading() const;

 private:
  struct Block {
    double sum = 0;
    int64_t steps = 0;
    Range range;
  };

  void Rise(double value);
  void Sample(double offset);

  double lower_ = -std::numeric_limits<double>::infinity();
  double upper_ = std::numeric_limits<double>::infinity();
  int64_t steps_ = 0;
  double first_ = 0;
  double last_ = 0;
  std::array<Block, kBlocks> blocks_;
  double squares_ = 0;

  bool armed_ = false;
  int64_t rises_ = 0;
  double first_rise_ = 0;
  double last_rise_ = 0;
  double squared_cycles_ = 0;

  int64_t stride_ = 0;
  Block sample_;
  std::vector<double> samples_;
};

}  // namespace temblor::equations
