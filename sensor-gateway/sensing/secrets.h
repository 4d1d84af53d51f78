// Secrets come from files of the gateway's own, because a scene is logged and exported.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::gateway {

struct SensorKey {
  std::string name;
  std::string key;
};

// From a TOML file of lines such as `entrance = "a long random key"`.
absl::StatusOr<std::vector<SensorKey>> ReadKeys(const std::optional<std::string>& path);

std::optional<std::string> KeyOf(const std::vector<SensorKey>& keys, string_view sensor);

// The one line of a file.
absl::StatusOr<std::string> ReadPassword(const std::string& path);

// A small text file from any editor.
absl::StatusOr<std::string> ReadTextFile(const std::string& path, size_t max_bytes = 1 << 20);

}  // namespace temblor::gateway
