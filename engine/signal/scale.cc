#include "engine/signal/scale.h"

#include <algorithm>

#include "engine/math/portable.h"

namespace temblor {
namespace {

std::vector<double> JustRatios(Scale::Kind kind) {
  switch (kind) {
    case Scale::Kind::kPentatonic:
      return {9. / 8, 5. / 4, 3. / 2, 5. / 3, 2};
    case Scale::Kind::kMajor:
      return {9. / 8, 5. / 4, 4. / 3, 3. / 2, 5. / 3, 15. / 8, 2};
    case Scale::Kind::kChromatic:
      return {16. / 15, 9. / 8, 6. / 5, 5. / 4, 4. / 3,  45. / 32,
              3. / 2,   8. / 5, 5. / 3, 7. / 4, 15. / 8, 2};
    case Scale::Kind::kBohlenPierce:
      return {27. / 25, 25. / 21, 9. / 7, 7. / 5,   75. / 49, 5. / 3, 9. / 5,
              49. / 25, 15. / 7,  7. / 3, 63. / 25, 25. / 9,  3};
    case Scale::Kind::kMinor:
      return {9. / 8, 6. / 5, 4. / 3, 3. / 2, 8. / 5, 9. / 5, 2};
    case Scale::Kind::kMinorPentatonic:
      return {6. / 5, 4. / 3, 3. / 2, 9. / 5, 2};
    default:
      return {};
  }
}

std::vector<double> Logarithms(std::span<const double> ratios) {
  std::vector<double> intervals(ratios.size());
  std::transform(ratios.begin(), ratios.end(), intervals.begin(), portable::Log);
  return intervals;
}

std::vector<double> IntervalsOf(Scale::Kind kind) {
  std::vector<double> intervals = Logarithms(JustRatios(kind));
  const int equal_steps = kind == Scale::Kind::kEqual       ? 12
                          : kind == Scale::Kind::kWholeTone ? 6
                                                            : 0;
  for (int step = 1; step <= equal_steps; ++step)
    intervals.push_back(std::numbers::ln2 * step / equal_steps);
  return intervals;
}

double Nearer(double interval, double below, double above) {
  return interval - below <= above - interval ? below : above;
}

}  // namespace

std::vector<std::string> Scale::AllNames() {
  std::vector<std::string> names(kNames.begin(), kNames.end());
  names.insert(names.end(), {"minor", "minor-pentatonic", "whole-tone", "equal"});
  return names;
}

Scale::Scale(Kind kind) : Scale(IntervalsOf(kind)) {}

Scale Scale::FromRatios(std::span<const double> ratios) {
  return Scale(ratios.empty() ? std::vector{0.0} : Logarithms(ratios));
}

Scale::Scale(std::vector<double> intervals) : intervals_(std::move(intervals)) {
  if (intervals_.empty() || !rises()) return;
  const double period = intervals_.back();
  ascending_ = {0, period};
  for (const double interval : intervals_)
    ascending_.push_back(
        std::clamp(interval - period * std::floor(interval / period), 0.0, period));
  std::sort(ascending_.begin(), ascending_.end());
}

bool Scale::rises() const {
  return intervals_.empty() || intervals_.back() >= std::numbers::ln2 / 1200;
}

double Scale::Nearest(double interval) const {
  if (!std::isfinite(interval)) return interval;
  if (intervals_.empty()) {
    const double below = std::floor(portable::Exp(std::abs(interval)));
    return std::copysign(Nearer(std::abs(interval), portable::Log(below), portable::Log(below + 1)),
                         interval);
  }
  const double start = intervals_.back() * std::floor(interval / intervals_.back());
  const auto above =
      std::upper_bound(ascending_.begin() + 1, ascending_.end() - 1, interval - start);
  return start + Nearer(interval - start, above[-1], above[0]);
}

double Scale::Interval(int degree) const {
  // Below the root, the harmonics are mirrored: 1/2, 1/3 and so on.
  if (intervals_.empty())
    return degree < 0 ? -portable::Log(1 - degree) : portable::Log(1 + degree);
  const auto size = static_cast<int>(intervals_.size());
  const int step = (degree % size + size) % size;
  const int periods = (degree - step) / size;
  return periods * intervals_.back() + (step == 0 ? 0 : intervals_[step - 1]);
}

}  // namespace temblor
