#include "engine/scene/estimate.h"

#include <array>

#include <absl/strings/str_format.h>

namespace temblor {
namespace {

// Leaves the parameter at the first of `numbers` at which `measure` gives the most, if that is more
// than it gives now.
void Maximise(int row, std::span<const double> numbers,
              const std::function<double(const Parameters&)>& measure, Parameters& parameters) {
  double& number = parameters.at(row).number;
  double best = number;
  double most = measure(parameters);
  for (const double candidate : numbers) {
    number = candidate;
    const double measured = measure(parameters);
    if (measured <= most) continue;
    most = measured;
    best = candidate;
  }
  number = best;
}

}  // namespace

double LargestInCombinations(const PartSettings& settings,
                             const std::function<double(const Parameters&)>& measure) {
  if (settings.spec().cycles.empty()) return measure(settings.parameters());
  Parameters tried = settings.parameters();
  for (const Cycle& cycle : settings.spec().cycles) {
    if (settings.Cycles(cycle.row)) Maximise(cycle.row, cycle.values, measure, tried);
  }
  return measure(tried);
}

Cost Estimate(const PartSettings& settings) {
  const auto largest = [&](double Cost::*field) {
    return LargestInCombinations(settings, [&](const Parameters& parameters) {
      return settings.spec().model->estimate(parameters).*field;
    });
  };
  Cost cost{largest(&Cost::tick_us), largest(&Cost::state_bytes), largest(&Cost::peak_tick_us)};
  for (int row = 0; row < settings.parameters().rows(); ++row) {
    if (!settings.parameters().table()[row].live) continue;
    cost.state_bytes += static_cast<double>(sizeof(double) * (1 + settings.at(row).items.size()));
  }
  return cost;
}

PartSettings WithLargestRouted(const Scene& scene, int part,
                               const std::function<double(const Parameters&)>& measure) {
  PartSettings settings(scene.part(part));
  for (const RouteSpec& route : scene.routes) {
    if (route.part != part || route.to != RouteSpec::To::kParameter) continue;
    Parameters tried = settings.parameters();
    const Parameter& parameter = tried.table()[route.row];
    Value& value = tried.at(route.row);
    if (route.item) {
      value.Assign(route.item, value.item(*route.item), Value::Source::kRoute);
    } else {
      const std::array ends = {parameter.Nearest(route.out_low), parameter.Nearest(route.out_high)};
      Maximise(route.row, ends, measure, tried);
    }
    settings.Put(route.row, value);
  }
  for (const CueSpec& cue : scene.cues) {
    PartSettings tried = settings;
    for (const Input& input : cue.inputs) {
      if (input.is_setting() && input.target == settings.spec().name)
        tried.Apply(input, *Resolve(scene, input));
    }
    if (measure(tried.parameters()) > measure(settings.parameters())) settings = std::move(tried);
  }
  return settings;
}

absl::Status TooSlowError(double tick_us) {
  return Invalid(
      absl::StrFormat("no server could keep up, since a millisecond of sound would take about %.0f "
                      "ms to compute. `temblor render` has no such limit",
                      tick_us / 1000));
}

absl::Status CheckStateSize(double bytes) {
  if (bytes <= kMaxStateBytes) return absl::OkStatus();
  constexpr double kMebibyte = 1 << 20;
  return Invalid(
      absl::StrFormat("the state would take %.1f MiB, and a server carries %g MiB at most; use "
                      "fewer particles or instruments, or shorter lists",
                      bytes / kMebibyte, kMaxStateBytes / kMebibyte));
}

}  // namespace temblor
