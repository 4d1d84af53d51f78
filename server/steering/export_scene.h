#pragma once

#include <string>

#include "engine/timeline/engine.h"

namespace temblor::server {

// The engine's scene in TOML, with its parameters as they now stand. Comments are not carried over.
absl::StatusOr<std::string> ExportScene(const Engine& engine);

}  // namespace temblor::server
