#include "engine/models/equations/analysis/step_check.h"

#include <cmath>

#include "engine/math/portable.h"
#include "engine/models/equations/analysis/rounding.h"
#include "engine/models/equations/analysis/step_error.h"

namespace temblor::equations {
namespace {

// As a shift of pitch, these are about half a cent and five cents. A reset comes up to a step late
// whatever the method, and the tighter one would ask for a thousand steps between two.
constexpr double kStepTolerance = 1e-3;
constexpr double kStepToleranceWithResets = 1e-2;
constexpr int kMostCandidates = 6;
constexpr double kSmallestDt = 1e-15;

double OrderOf(const Subject& subject) {
  const Method method = subject.system().method;
  return method == Method::kEuler || subject.has_resets() ? 1 : method == Method::kVerlet ? 2 : 4;
}

// Halves dt until it lasts much longer than with the one before. What blows up by itself does so at
// about the same time, whatever the step.
std::optional<double> FindStableDt(Subject& subject, const Survey& survey, double ns) {
  double affordable = std::max(ns / subject.step_ns(), 64.0);
  int64_t lasted = survey.first_restart->step;
  // However long that took, it deserves one trial.
  affordable = std::max(affordable, 3.0 * lasted + 1);
  const auto least = static_cast<int64_t>(std::min(affordable / 4, 4096.0));
  for (double dt = survey.dt / 2; dt >= kSmallestDt; dt /= 2) {
    const int64_t enough = std::max(3 * lasted, least);
    if (enough > affordable) break;
    Simulation simulation = subject.Start(dt);
    lasted = 1;
    while (lasted < enough && !simulation.Step()) ++lasted;
    if (lasted == enough) return dt;
    affordable -= lasted;
  }
  return std::nullopt;
}

// Aims well within the tolerance, so that the answer holds on other parts of the orbit.
double ShrinkDt(const Subject& subject, double dt, double error, double tolerance) {
  const double factor = portable::Pow(tolerance / 3 / error, 1 / OrderOf(subject));
  return RoundDownToSeries(dt * std::clamp(factor, 0.01, 0.5));
}

// Too large a step can change the orbit altogether, so each candidate gets a survey of its own.
std::optional<double> SuggestDt(Subject& subject, double dt, double horizon, double tolerance,
                                double ns) {
  const double share = ns / kMostCandidates / 2;
  for (int tried = 0; tried < kMostCandidates && dt >= kSmallestDt; ++tried) {
    const Survey survey = TakeSurvey(subject, dt, {share});
    const double error = MeasureStepError(subject, survey, horizon, share);
    if (!survey.keeps_restarting && error <= tolerance / 2) return dt;
    dt = ShrinkDt(subject, dt, survey.keeps_restarting ? 1 : error, tolerance);
  }
  return std::nullopt;
}

}  // namespace

StepCheck CheckStep(Subject& subject, const Survey& survey, const std::optional<Exponent>& exponent,
                    double ns) {
  if (!subject.has_flows()) return {};
  StepCheck check{.verdict = StepCheck::Verdict::kTooLarge,
                  .tolerance = subject.has_resets() ? kStepToleranceWithResets : kStepTolerance};
  const double horizon = exponent && exponent->positive() ? 2 * survey.dt / exponent->per_step
                                                          : std::numeric_limits<double>::infinity();
  std::optional<double> candidate;
  if (survey.keeps_restarting) {
    candidate = FindStableDt(subject, survey, ns / 2);
    if (!candidate) check.verdict = StepCheck::Verdict::kNotTheCause;
  } else {
    check.error = MeasureStepError(subject, survey, horizon, ns / 3);
    if (*check.error <= check.tolerance) {
      check.verdict = StepCheck::Verdict::kSmallEnough;
    } else {
      candidate = ShrinkDt(subject, survey.dt, *check.error, check.tolerance);
    }
  }
  if (candidate) {
    check.suggested_dt =
        SuggestDt(subject, RoundDownToSeries(*candidate), horizon, check.tolerance, ns);
  }
  return check;
}

}  // namespace temblor::equations
