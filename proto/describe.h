#pragma once

#include "engine/timeline/engine.h"
#include "temblor/v1/description.pb.h"

namespace temblor {

v1::SceneDescription Describe(const Scene& scene);
v1::PartState Describe(const Part& part);
v1::ModelDescription Describe(const ModelInfo& model);
v1::CueState DescribeCues(const Engine& engine);

// Who chose a value, as the API says it. A hold is "hand".
const char* NameOf(Value::Source source);

}  // namespace temblor
