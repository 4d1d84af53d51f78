#pragma once

#include <vector>

#include "engine/model/model.h"

namespace temblor {

// Every instrument. The build makes this list from the folders of engine/models: `standard-map/`
// defines `const ModelInfo& temblor::standard_map::Info()`.
std::vector<const ModelInfo*> Models();

}  // namespace temblor
