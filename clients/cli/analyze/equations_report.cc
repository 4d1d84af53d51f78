#include "clients/cli/analyze/equations_report.h"

#include <array>

#include "engine/models/equations/analysis/analysis.h"
#include "engine/models/equations/instrument.h"
#include "engine/scene/part_settings.h"

namespace temblor::cli {
namespace {

using Report = nlohmann::ordered_json;
using equations::Analysis;

// In the order of their enums.
constexpr std::array kVerdictNames = {"chaotic", "regular", "settles", "blows up"};
constexpr std::array kStepVerdictNames = {"not applicable", "small enough", "too large",
                                          "not the cause"};
constexpr std::array kBehaviourNames = {"constant",   "oscillating", "irregular", "growing",
                                        "unresolved", "restarting",  "not finite"};

// What one step is.
struct Tempo {
  double time = 0;  // Of the model: dt, or 1 for a map.
  double rate_hz = 0;
};

template <typename T>
Report OrNull(const std::optional<T>& value) {
  return value ? Report(*value) : Report();
}

Report ReportRange(const std::optional<equations::Range>& range, double factor = 1) {
  if (!range || range->empty()) return {};
  return Report::array({range->low * factor, range->high * factor});
}

Report ReportPeriod(std::optional<double> steps, const Tempo& tempo) {
  if (!steps) return {};
  return {{"time", *steps * tempo.time},
          {"steps", *steps},
          {"seconds", *steps / tempo.rate_hz},
          {"hz", tempo.rate_hz / *steps}};
}

Report ReportVariable(const equations::Name& name, const char* role,
                      const equations::Behaviour& variable, const Tempo& tempo) {
  const auto if_finite = [&](double value) {
    return variable.range.empty() ? Report() : Report(value);
  };
  Report period = ReportPeriod(variable.period, tempo);
  if (variable.period) period["across_copies"] = ReportRange(variable.periods, tempo.time);
  return {{"name", name.spelling},
          {"role", role},
          {"kind", kBehaviourNames[static_cast<size_t>(variable.kind)]},
          {"low", if_finite(variable.range.low)},
          {"high", if_finite(variable.range.high)},
          {"mean", if_finite(variable.mean)},
          {"period", period},
          {"growth", variable.growth ? Report(*variable.growth / tempo.time) : Report()},
          {"fading", variable.fading},
          {"always_finite", variable.always_finite},
          {"in", ReportRange(RangeToMap(variable))}};
}

Report ReportVariables(const equations::System& system, const Analysis& found, const Tempo& tempo) {
  Report all = Report::array();
  for (const equations::State& state : system.states)
    all.push_back(ReportVariable(state.name, "state", found.variables[all.size()], tempo));
  for (const equations::Helper& helper : system.helpers)
    all.push_back(ReportVariable(helper.name, "helper", found.variables[all.size()], tempo));
  return all;
}

Report ReportEvents(const equations::System& system, const Analysis& found, const Tempo& tempo) {
  Report all = Report::array();
  for (size_t k = 0; k < system.events.size(); ++k) {
    const auto count = static_cast<int64_t>(found.firings[k]);
    std::optional<double> steps;
    if (count > 0) steps = static_cast<double>(found.measured_steps) * system.copies / count;
    all.push_back({{"name", system.events[k].name.spelling},
                   {"count", count},
                   {"period", ReportPeriod(steps, tempo)}});
  }
  return all;
}

Report ReportExponent(const std::optional<equations::Exponent>& exponent, const Tempo& tempo) {
  if (!exponent) return {};
  return {{"exponent", exponent->per_step / tempo.time},
          {"error", exponent->error / tempo.time},
          {"per_second", exponent->per_step * tempo.rate_hz},
          {"sign", int{exponent->positive()} - int{exponent->negative()}},
          {"rough", exponent->rough}};
}

Report ReportRestarts(const equations::System& system, const Analysis& found, const Tempo& tempo) {
  if (!found.first_restart) return {};
  const auto& [step, failure] = *found.first_restart;
  return {{"count", static_cast<int64_t>(found.restarts)},
          {"first_time", step * tempo.time},
          {"first_seconds", step / tempo.rate_hz},
          {"state", ItemName(system, system.states[failure.state].name, failure.copy)}};
}

Report ReportStep(const equations::StepCheck& check, const Tempo& tempo) {
  Report rate_hz;
  if (check.suggested_dt) rate_hz = tempo.rate_hz * (tempo.time / *check.suggested_dt);
  return {{"verdict", kStepVerdictNames[static_cast<size_t>(check.verdict)]},
          {"error", OrNull(check.error)},
          {"tolerance", check.error ? Report(check.tolerance) : Report()},
          {"suggested_dt", OrNull(check.suggested_dt)},
          {"suggested_rate_hz", rate_hz}};
}

}  // namespace

absl::StatusOr<Report> AnalyzeEquations(const InstrumentSpec& spec, std::optional<int64_t> steps) {
  const equations::Plan& plan = *equations::PlanOf(*spec.model);
  const equations::System& system = *plan.system;
  if (system.states.empty()) {
    return Invalid(spec.name,
                   " has no states to analyze: it needs a line such as x' = … or next x = …; "
                   "`temblor trace` shows its helpers");
  }
  const Parameters parameters = PartSettings(spec).parameters();
  const Analysis found = equations::Analyze(plan, parameters, steps);
  const double dt = parameters.Number("dt");
  const Tempo tempo = {found.has_flows ? dt : 1, parameters.Number("rate_hz")};
  return Report{{"instrument", spec.name},
                {"copies", system.copies},
                {"dt", dt},
                {"rate_hz", tempo.rate_hz},
                {"time_unit", found.has_flows ? "time" : "step"},
                {"steps", found.transient_steps + found.measured_steps},
                {"transient_steps", found.transient_steps},
                {"too_short", found.too_short},
                {"inputs_at_rest", !plan.inputs.empty()},
                {"noise", found.has_noise},
                {"verdict", kVerdictNames[static_cast<size_t>(found.verdict)]},
                {"variables", ReportVariables(system, found, tempo)},
                {"events", ReportEvents(system, found, tempo)},
                {"restarts", ReportRestarts(system, found, tempo)},
                {"lyapunov", ReportExponent(found.exponent, tempo)},
                {"dt_check", ReportStep(found.step, tempo)}};
}

}  // namespace temblor::cli
