#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "engine/models/fracwave/cell.h"

namespace temblor::fracwave {

// A cell's orbit as a waveform: x, scaled to ±1 by the orbit's own range, with its steps joined by
// lines. An orbit that stands still or diverges gives 0.
class Attractor {
 public:
  Attractor() = default;
  // Looks ahead for the range, which later widens if the orbit spreads.
  explicit Attractor(const Cell& cell);

  void Step(const Cell& cell);

  // Writes the waveform, going on by `stride` steps, at most 1, before each sample.
  void Render(const Cell& cell, double stride, std::span<double> samples);

  int64_t steps() const { return steps_; }
  Point point() const { return point_; }
  Point scaled() const { return {Scale(x_range_, point_.x), Scale(y_range_, point_.y)}; }

  void Transfer(StateArchive& archive);

 private:
  struct Range {
    double low = 0;
    double high = 0;

    void Include(double value) { *this = {std::min(low, value), std::max(high, value)}; }
  };

  double Scale(Range range, double value) const;

  int64_t steps_ = 0;
  Point point_;
  Range x_range_;
  Range y_range_;
  bool diverges_ = false;
  double from_ = 0;
  double to_ = 0;
  double between_ = 1;  // So that the waveform moves from its first sample.
};

}  // namespace temblor::fracwave
