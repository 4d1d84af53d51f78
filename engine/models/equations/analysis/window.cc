#include "engine/models/equations/analysis/window.h"

#include <cmath>
#include <numeric>

namespace temblor::equations {
namespace {

constexpr size_t kMostTrackedCopies = 64;
constexpr size_t kMostTracks = 1024;

void AddToTally(std::span<const double> lanes, int block, Window::Tally& tally) {
  Range range = tally.range;
  double sum = 0;
  for (const double value : lanes) {
    if (std::isfinite(value)) {
      range.Add(value);
      sum += value;
    } else {
      ++tally.not_finite;
    }
  }
  tally.range = range;
  tally.sum += sum;
  if (tally.whole_numbers)
    tally.whole_numbers = std::ranges::all_of(lanes, [](double x) { return x == std::floor(x); });
  // The first and the last copy are among them, since these are often the extremes.
  const size_t tracks = tally.tracks.size();
  for (size_t k = 0; k < tracks; ++k) {
    const double value =
        lanes[tracks == lanes.size() || k == 0 ? k : k * (lanes.size() - 1) / (tracks - 1)];
    if (std::isfinite(value)) tally.tracks[k].Add(value, block);
  }
}

std::vector<Variable> StatesAndHelpers(const Plan& plan) {
  std::vector<Variable> all;
  all.reserve(plan.states.size() + plan.helpers.size());
  for (const Plan::Restartable& state : plan.states) all.push_back(state.value);
  all.insert(all.end(), plan.helpers.begin(), plan.helpers.end());
  return all;
}

}  // namespace

Window::Window(const Plan& plan) : firings(plan.events.size()) {
  const std::vector<Variable> all = StatesAndHelpers(plan);
  const size_t most = std::clamp<size_t>(kMostTracks / all.size(), 1, kMostTrackedCopies);
  for (const Variable& variable : all)
    variables.emplace_back().tracks.resize(std::min<size_t>(variable.lanes, most));
}

Window Window::Successor() const {
  Window next = *this;
  for (Tally& tally : next.variables) {
    for (Track& track : tally.tracks) track = track.Successor();
    tally = {.tracks = std::move(tally.tracks)};
  }
  std::ranges::fill(next.firings, 0);
  next.restarts = 0;
  next.first_restart.reset();
  return next;
}

void Window::Observe(Simulation& simulation, int64_t length) {
  const Plan& plan = simulation.plan();
  const std::vector<Variable> all = StatesAndHelpers(plan);
  const expression::Machine& machine = simulation.machine();
  const double restarts_before = simulation.restarts();
  steps = 0;
  for (int block = 0; block < Track::kBlocks; ++block) {
    for (const int64_t end = length * (block + 1) / Track::kBlocks; steps < end; ++steps) {
      if (simulation.Step() && !first_restart) {
        first_restart = steps + 1;
        first_failure = simulation.last_failure();
      }
      // Asking for one computes them all.
      if (!plan.helpers.empty()) simulation.helper(0, 0);
      for (size_t k = 0; k < all.size(); ++k) AddToTally(machine[all[k]], block, variables[k]);
      for (size_t k = 0; k < firings.size(); ++k) {
        const std::span<const double> fired = machine[plan.events[k].fired];
        firings[k] += std::reduce(fired.begin(), fired.end());
      }
    }
  }
  restarts = simulation.restarts() - restarts_before;
}

double Window::StepNs(const Subject& subject) const {
  const Plan& plan = subject.plan();
  double ns = subject.step_ns() + plan.program.routines[Plan::kShow].cost_ns;
  for (const Variable& variable : StatesAndHelpers(plan)) ns += 4 + 1.5 * variable.lanes;
  for (const Tally& tally : variables) ns += 5.0 * tally.tracks.size();
  return ns + 0.5 * firings.size() * subject.system().copies;
}

}  // namespace temblor::equations
