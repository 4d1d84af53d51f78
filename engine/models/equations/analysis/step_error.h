#pragma once

#include "engine/models/equations/analysis/survey.h"

namespace temblor::equations {

// How far the states get, within one period, from where steps of half the size take them, as a
// share of their ranges. It looks no further ahead than `horizon`, in the model's time, past which
// chaos would part any two orbits.
double MeasureStepError(Subject& subject, const Survey& survey, double horizon, double ns);

}  // namespace temblor::equations
