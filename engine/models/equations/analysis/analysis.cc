#include "engine/models/equations/analysis/analysis.h"

#include <cmath>

#include "engine/math/float_mode.h"
#include "engine/models/equations/analysis/rounding.h"

namespace temblor::equations {
namespace {

// Together, about as long as a person waits without wondering.
constexpr double kSurveyNs = 1.5e9;
constexpr double kExponentNs = 0.8e9;
constexpr double kStepCheckNs = 0.8e9;

// It has not come to rest yet, but it is on its way.
bool IsDyingAway(const Survey& survey) {
  return std::ranges::all_of(survey.states(), [](const Behaviour& state) {
    return state.kind == Behaviour::Kind::kConstant ||
           (state.kind != Behaviour::Kind::kGrowing && state.fading);
  });
}

Analysis::Verdict VerdictOn(const Survey& survey, const std::optional<Exponent>& exponent) {
  if (survey.keeps_restarting) return Analysis::Verdict::kBlowsUp;
  if (survey.at_rest()) return Analysis::Verdict::kSettles;
  if (exponent && exponent->positive()) return Analysis::Verdict::kChaotic;
  return exponent && exponent->per_step < 0 && IsDyingAway(survey) ? Analysis::Verdict::kSettles
                                                                   : Analysis::Verdict::kRegular;
}

bool IsTooShort(const Survey& survey, const Analysis& analysis) {
  if (analysis.verdict == Analysis::Verdict::kBlowsUp) return false;
  // Chaos takes some tens of cycles to show, and a few steps of anything look like a straight line.
  const bool undecided = analysis.verdict == Analysis::Verdict::kRegular && analysis.exponent &&
                         analysis.exponent->per_step * analysis.exponent->steps > 3 &&
                         analysis.exponent->per_step > analysis.exponent->error;
  return undecided || std::ranges::any_of(survey.variables, [&](const Behaviour& variable) {
           return variable.kind == Behaviour::Kind::kUnresolved ||
                  (variable.kind == Behaviour::Kind::kIrregular && variable.cycles < 20) ||
                  (variable.kind == Behaviour::Kind::kGrowing && survey.measured_steps < 10'000);
         });
}

}  // namespace

Analysis Analyze(const Plan& plan, const Parameters& parameters, std::optional<int64_t> steps) {
  const StandardFloatMode mode;
  Subject subject(plan, parameters);
  const Survey survey = TakeSurvey(subject, parameters.Number("dt"), {kSurveyNs, steps});
  const std::optional<Exponent> exponent =
      survey.keeps_restarting ? std::nullopt
                              : MeasureExponent(subject, survey, {kExponentNs, steps});
  Analysis analysis{.verdict = VerdictOn(survey, exponent),
                    .transient_steps = survey.transient_steps,
                    .measured_steps = survey.measured_steps,
                    .has_flows = subject.has_flows(),
                    .has_noise = subject.has_noise(),
                    .variables = survey.variables,
                    .firings = survey.firings,
                    .restarts = survey.restarts,
                    .first_restart = survey.first_restart,
                    .exponent = exponent,
                    .step = CheckStep(subject, survey, exponent, kStepCheckNs)};
  analysis.too_short = IsTooShort(survey, analysis);
  return analysis;
}

std::optional<Range> RangeToMap(const Behaviour& variable) {
  using Kind = Behaviour::Kind;
  if (variable.kind == Kind::kGrowing || variable.kind == Kind::kRestarting) return std::nullopt;
  // Of what comes to rest, the way there is all that one hears.
  const Range& range =
      variable.kind == Kind::kConstant || variable.fading ? variable.whole_range : variable.range;
  if (range.width() <= 1e-6 * range.magnitude() && !variable.oscillates()) return std::nullopt;
  if (!std::isnormal(range.width())) return std::nullopt;
  return RoundOutward(range);
}

}  // namespace temblor::equations
