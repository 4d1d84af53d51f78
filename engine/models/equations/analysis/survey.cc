#include "engine/models/equations/analysis/survey.h"

#include <cmath>

namespace temblor::equations {
namespace {

constexpr int64_t kShortestWindow = 1 << 15;
// What rests or grows for this long is not part of a cycle of a million steps.
constexpr int64_t kPatientWindow = 1 << 21;
constexpr int64_t kLongestWindow = 1 << 23;

bool IsKnown(const Behaviour& now, const Behaviour& before, int64_t steps) {
  switch (now.kind) {
    case Behaviour::Kind::kOscillating:
      // A swing that still changes is part of the transient.
      return now.cycles >= 100 &&
             std::abs(now.range.width() - before.range.width()) <= 0.01 * now.range.width();
    case Behaviour::Kind::kIrregular:
      return now.cycles >= 3000;  // Its extremes are rare.
    case Behaviour::Kind::kGrowing:
      return steps >= kPatientWindow;
    case Behaviour::Kind::kUnresolved:
      return false;
    default:
      return true;
  }
}

void ClassifyAll(const Plan& plan, const Window& window, Survey& survey) {
  for (size_t k = 0; k < survey.variables.size(); ++k) {
    Range whole_range = survey.variables[k].whole_range;
    whole_range.Add(window.variables[k].range);
    survey.variables[k] = Classify(plan, window, k, whole_range);
  }
}

// Takes in the window that follows those before. Tells whether a longer one is of no use.
bool Extend(const Plan& plan, const Window& window, Survey& survey) {
  const std::vector<Behaviour> before = survey.variables;
  ClassifyAll(plan, window, survey);
  survey.transient_steps += std::exchange(survey.measured_steps, window.steps);
  survey.firings = window.firings;
  survey.restarts += window.restarts;
  survey.keeps_restarting = window.restarts > 0;
  if (window.first_restart && !survey.first_restart)
    survey.first_restart = {survey.transient_steps + *window.first_restart, window.first_failure};

  if (window.steps < (survey.at_rest() ? kPatientWindow : kShortestWindow)) return false;
  for (size_t k = 0; k < before.size(); ++k) {
    if (!IsKnown(survey.variables[k], before[k], window.steps)) return false;
  }
  return true;
}

// The window counted cycles at the levels of the one before it, and now its own are known.
void MeasureAgain(const Plan& plan, const Window& window, Survey& survey) {
  Window again = window.Successor();
  for (size_t k = 0; k < again.variables.size(); ++k) {
    for (size_t copy = 0; copy < again.variables[k].tracks.size(); ++copy) {
      const std::optional<Period> cycle = window.variables[k].tracks[copy].Cycle();
      const auto stride = cycle ? static_cast<int64_t>(cycle->steps / 8) : window.steps / 4096;
      again.variables[k].tracks[copy].Record(std::max<int64_t>(stride, 1));
    }
  }
  Simulation simulation = survey.after_transient;
  again.Observe(simulation, window.steps);
  ClassifyAll(plan, again, survey);
}

// What has come to rest may have rung on its way, and that is the pitch of a struck thing.
void MeasureRinging(Subject& subject, const Window& window, int64_t steps, Survey& survey) {
  Window ringing(subject.plan());
  for (size_t k = 0; k < ringing.variables.size(); ++k) {
    const double margin = 1e-6 * survey.variables[k].whole_range.width();
    for (size_t copy = 0; copy < ringing.variables[k].tracks.size(); ++copy) {
      const Range rest = window.variables[k].tracks[copy].range();
      ringing.variables[k].tracks[copy] = Track(rest.low - margin, rest.high + margin);
    }
  }
  Simulation simulation = subject.Start(survey.dt);
  ringing.Observe(simulation, steps);
  for (size_t k = 0; k < ringing.variables.size(); ++k) {
    std::vector<double> periods;
    for (const Track& track : ringing.variables[k].tracks) {
      const std::optional<Period> cycle = track.Cycle();
      if (!cycle || !cycle->regular) continue;
      periods.push_back(cycle->steps);
      survey.variables[k].periods.Add(cycle->steps);
    }
    if (!periods.empty()) survey.variables[k].period = Median(periods);
  }
}

}  // namespace

bool Survey::at_rest() const {
  return std::ranges::all_of(
      states(), [](const Behaviour& state) { return state.kind == Behaviour::Kind::kConstant; });
}

std::optional<double> Survey::TypicalPeriod() const {
  std::vector<double> periods;
  for (const Behaviour& state : states()) {
    if (state.period) periods.push_back(*state.period);
  }
  if (periods.empty()) return std::nullopt;
  return Median(periods);
}

Survey TakeSurvey(Subject& subject, double dt, const Effort& effort) {
  const Plan& plan = subject.plan();
  Simulation simulation = subject.Start(dt);
  Window window(plan);
  Survey survey{.dt = dt, .after_transient = simulation};
  survey.variables.resize(window.variables.size());
  for (size_t k = 0; k < plan.states.size(); ++k) {
    for (const double start : simulation.machine()[plan.states[k].value])
      survey.variables[k].whole_range.Add(start);
  }

  int64_t moving_steps = 0;
  const auto observe = [&](int64_t steps) {
    survey.after_transient = simulation;
    window = window.Successor();
    window.Observe(simulation, steps);
    const bool known = Extend(plan, window, survey);
    if (moving_steps == 0 || !survey.at_rest()) moving_steps = survey.transient_steps + steps;
    return known;
  };
  if (effort.steps) {
    observe(*effort.steps / 2);
    observe(*effort.steps - *effort.steps / 2);
  } else {
    // The last window is run twice, after a transient of its own length.
    const auto longest = static_cast<int64_t>(
        std::clamp<double>(effort.ns / window.StepNs(subject) / 3, 16, kLongestWindow));
    int64_t steps = longest;
    while (steps > 1024) steps /= 2;
    if (steps > longest / 2) steps /= 2;
    observe(steps);
    while (steps <= longest && !observe(steps)) steps *= 2;
  }

  if (survey.at_rest()) {
    MeasureRinging(subject, window, moving_steps, survey);
  } else if (!survey.keeps_restarting) {
    MeasureAgain(plan, window, survey);
  }
  return survey;
}

}  // namespace temblor::equations
