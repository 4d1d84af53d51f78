#include "engine/models/equations/analysis/behaviour.h"

#include <cmath>

namespace temblor::equations {
namespace {

bool IsStill(const Track& track, const Range& whole_range, bool is_helper) {
  // A conserved quantity, such as an energy, creeps by the error of the steps.
  const double rounding = is_helper && track.cycles() == 0 ? 1e-6 : 1e-11;
  return track.range().width() <=
         std::max(rounding * track.range().magnitude(), 1e-9 * whole_range.width());
}

}  // namespace

double Median(std::vector<double> values) {
  const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

Behaviour Classify(const Plan& plan, const Window& window, size_t variable,
                   const Range& whole_range) {
  using Kind = Behaviour::Kind;
  const Window::Tally& tally = window.variables[variable];
  const bool is_helper = variable >= plan.states.size();
  const double lanes = is_helper ? plan.helpers[variable - plan.states.size()].lanes
                                 : plan.states[variable].value.lanes;
  Behaviour found{.kind = Kind::kNotFinite,
                  .range = tally.range,
                  .whole_range = whole_range,
                  .always_finite = tally.not_finite == 0,
                  .whole_numbers = tally.whole_numbers};
  if (tally.range.empty()) return found;
  found.mean = std::clamp(tally.sum / (lanes * window.steps - tally.not_finite), tally.range.low,
                          tally.range.high);

  std::vector<double> periods;
  std::vector<double> cycles;
  std::vector<double> growths;
  size_t regular = 0;
  size_t unresolved = 0;
  size_t fading = 0;
  for (const Track& track : tally.tracks) {
    if (IsStill(track, whole_range, is_helper)) continue;
    fading += track.IsFading();
    if (const std::optional<double> growth = track.Growth()) {
      growths.push_back(*growth);
    } else if (const std::optional<Period> period = track.MainPeriod()) {
      periods.push_back(period->steps);
      cycles.push_back(track.cycles());
      regular += period->regular;
    } else {
      ++unresolved;
    }
  }
  found.fading = 2 * fading > periods.size() + growths.size() + unresolved;

  if (window.restarts > 0) {
    found.kind = Kind::kRestarting;
  } else if (periods.empty() && growths.empty() && unresolved == 0) {
    found.kind = Kind::kConstant;
  } else if (unresolved > std::max(periods.size(), growths.size())) {
    found.kind = Kind::kUnresolved;
  } else if (growths.size() > periods.size()) {
    found.kind = Kind::kGrowing;
    found.growth = Median(growths);
  } else {
    found.kind = 2 * regular > periods.size() ? Kind::kOscillating : Kind::kIrregular;
    found.period = Median(periods);
    found.cycles = std::llround(Median(cycles));
    for (const double period : periods) found.periods.Add(period);
  }
  return found;
}

}  // namespace temblor::equations
