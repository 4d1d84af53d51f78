#include "engine/models/fracwave/attractor.h"

#include <cmath>

#include "engine/math/portable.h"

namespace temblor::fracwave {
namespace {

constexpr int kStepsAhead = 256;
// An orbit that would go further has diverged, and stays where it is. The sines of the maps are
// still accurate here.
constexpr double kFarthest = 1e6;
// A narrower orbit is a fixed point and its rounding errors.
constexpr double kNarrowest = 1e-9;

}  // namespace

Attractor::Attractor(const Cell& cell)
    : point_{cell[kX0], cell[kY0]}, x_range_{point_.x, point_.x}, y_range_{point_.y, point_.y} {
  Attractor ahead = *this;
  for (int step = 0; step < kStepsAhead; ++step) ahead.Step(cell);
  x_range_ = ahead.x_range_;
  y_range_ = ahead.y_range_;
  diverges_ = ahead.diverges_;
  from_ = to_ = scaled().x;
}

void Attractor::Step(const Cell& cell) {
  const Point next = Iterate(cell.map(), cell.coefficients(), point_, steps_++);
  if (std::abs(next.x) <= kFarthest && std::abs(next.y) <= kFarthest) {
    point_ = {portable::FlushTiny(next.x), portable::FlushTiny(next.y)};
    x_range_.Include(point_.x);
    y_range_.Include(point_.y);
  } else {
    diverges_ = true;
  }
  from_ = to_;
  to_ = Scale(x_range_, point_.x);
}

void Attractor::Render(const Cell& cell, double stride, std::span<double> samples) {
  double between = between_;
  double from = from_;
  double rise = to_ - from_;
  for (double& sample : samples) {
    between += stride;
    if (between >= 1) [[unlikely]] {
      between -= 1;
      Step(cell);
      from = from_;
      rise = to_ - from_;
    }
    sample = from + between * rise;
  }
  between_ = between;
}

double Attractor::Scale(Range range, double value) const {
  const double width = range.high - range.low;
  if (diverges_ || width < kNarrowest) return 0;
  return 2 * (value - range.low) / width - 1;
}

void Attractor::Transfer(StateArchive& archive) {
  archive.Field(steps_, 0, int64_t{1} << 40);
  const auto transfer_axis = [&](Range& range, double& value) {
    archive.Field(range.low, -kFarthest, kFarthest);
    archive.Field(range.high, range.low, kFarthest);
    archive.Field(value, range.low, range.high);
  };
  transfer_axis(x_range_, point_.x);
  transfer_axis(y_range_, point_.y);
  archive.Field(diverges_);
  archive.Field(from_, -1, 1);
  archive.Field(to_, -1, 1);
  archive.Field(between_, 0, 1);
}

}  // namespace temblor::fracwave
