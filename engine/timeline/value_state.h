// A parameter's value in a state.
#pragma once

#include "engine/model/parameters.h"

namespace temblor {

// Whether the parameter can hold it.
bool Allows(const Parameter& parameter, const Value& value);

void TransferSource(Value::Source& source, StateArchive& archive);
void TransferNumbers(const Parameter& parameter, Value& value, StateArchive& archive);
// Both.
void TransferValue(const Parameter& parameter, Value& value, StateArchive& archive);

}  // namespace temblor
