#pragma once

#include "engine/model/model.h"

namespace temblor {

// For `prepare`, where the default that the scene's format gives a parameter changes nothing as the
// scene starts. It becomes the instrument's own initial value, and so does not raise the scene's
// revision: older nodes play on. If the parameter is live, whatever it later adds to the state must
// be in a StateArchive::Addition, which they are refused.
inline void AdoptIdleDefault(string_view name, const ModelSource& source, ModelInfo& own) {
  const int row = source.parameters.RowOf(name);
  const Value& value = source.parameters.at(row);
  if (value.is_default()) own.parameters[row].initial = value.number;
}

}  // namespace temblor
