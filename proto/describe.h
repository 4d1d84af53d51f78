#pragma once

#include "engine/timeline/part.h"
#include "temblor/v1/description.pb.h"

namespace temblor {

v1::SceneDescription Describe(const Scene& scene);
v1::PartState Describe(const Part& part);

}  // namespace temblor
