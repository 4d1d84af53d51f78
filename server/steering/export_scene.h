#pragma once

#include <span>
#include <string>

#include "engine/scene/part_settings.h"

namespace temblor::server {

// The keys with which a scene gives a parameter this value. A list has `longest` items at most.
std::vector<Setting> EntriesFor(const Parameter& parameter, const Value& value, size_t longest);

// The scene in TOML, with its overrides written in, that starts with these settings, one for each
// part. Comments are not carried over.
absl::StatusOr<std::string> ExportScene(const Scene& scene, std::span<const PartSettings> settings);

}  // namespace temblor::server
