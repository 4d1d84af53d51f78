#pragma once

#include <string>

#include "engine/scene/scene.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

// A status of `scene`, and what this process uses, in Prometheus's text format.
std::string FormatMetrics(const v1::Status& status, const Scene& scene);

}  // namespace temblor::server
