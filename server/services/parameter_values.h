#pragma once

#include <span>

#include "engine/scene/part_settings.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

// The answer to Control/Get. `settings` are by part.
absl::StatusOr<v1::ParameterValues> GetValues(const Scene& scene,
                                              std::span<const PartSettings> settings,
                                              const v1::GetRequest& request);

}  // namespace temblor::server
