#include "audio-node/time/card_clock.h"

#include <algorithm>
#include <array>

namespace temblor::node {
namespace {

// One point stands for the callbacks of this long, so that small buffers cost no more to fit.
constexpr double kSecondsPerPoint = 0.02;
constexpr int kPointsPerFit = 8;

constexpr size_t kRun = 16;
constexpr double kSmallestStep = 200e-6;  // A busy scheduler can add less than this for a while.

// No callback runs early, so a reading this far below the line is a driver's error. Only a run of
// them means that the device's latency has shrunk.
constexpr double kImpossiblyEarly = 1e-3;
constexpr int kEarlyRun = 8;

// Late callbacks scatter. A run of points that lie well above the line, and close together, means
// that the card's clock has moved.
std::optional<double> StepAt(const LowerEnvelopeFit& fit, size_t first) {
  std::array<double, kRun> heights{};
  for (size_t i = 0; i < kRun; ++i) {
    heights[i] = fit.HeightOf(fit.points()[first + i]);
    if (heights[i] < kSmallestStep) return std::nullopt;
  }
  std::sort(heights.begin(), heights.end());
  const double scatter = heights[kRun / 2] - heights[0];
  return heights[0] > 5 * scatter ? std::optional(heights[0]) : std::nullopt;
}

}  // namespace

std::optional<Seconds> CardClock::Add(int64_t frame, LocalTime time) {
  if (!origin_) origin_ = time;
  const double x = frame / nominal_rate_;
  const LowerEnvelopeFit::Point point{x, Seconds(time - *origin_).count() - x};
  const double height = fit_.HeightOf(point);
  early_run_ = ready_ && height < -kImpossiblyEarly ? early_run_ + 1 : 0;
  if (early_run_ == kEarlyRun) {
    StartAgainAt(point);
    return Seconds(-height);
  }
  if (early_run_ > 0) return std::nullopt;

  if (!least_delayed_ || height < fit_.HeightOf(*least_delayed_)) least_delayed_ = point;
  if (x - interval_start_ < kSecondsPerPoint) return std::nullopt;

  fit_.Add(*least_delayed_);
  least_delayed_.reset();
  interval_start_ = x;
  return ++points_ % kPointsPerFit == 0 ? Refit() : std::nullopt;
}

void CardClock::StartAgainAt(LowerEnvelopeFit::Point point) {
  fit_.KeepLatest(0);
  fit_.Add(point);
  fit_.Fit();
  least_delayed_.reset();
  interval_start_ = point.x;
  early_run_ = 0;
}

std::optional<Seconds> CardClock::Refit() {
  fit_.Fit();
  ready_ = true;
  const size_t count = fit_.points().size();
  for (size_t kept = kRun; kept < count; kept += kPointsPerFit) {
    if (const std::optional<double> step = StepAt(fit_, count - kept)) {
      fit_.KeepLatest(kept);
      fit_.Fit();
      return Seconds(*step);
    }
  }
  return std::nullopt;
}

LocalTime CardClock::TimeOf(int64_t frame) const {
  const double x = frame / nominal_rate_;
  return *origin_ + Nanoseconds(x + fit_.At(x));
}

}  // namespace temblor::node
