// What a score makes of the instrument's own cell parameters, for the controls to show.
#pragma once

#include "engine/model/model.h"
#include "engine/models/fracwave/score.h"

namespace temblor::fracwave {

// Sets Parameter::scored. `table` starts with the CellParameters.
void MarkScored(const Score& score, std::vector<Parameter>& table);

std::optional<Override> OverrideBy(const CellSpec& playing, const CellSpec& instrument,
                                   string_view parameter);

}  // namespace temblor::fracwave
