#pragma once

#include "base/sensor_config.h"
#include "tests/support/checks.h"

namespace temblor::gateway {

// Each is the inside of a sensor's inline table.
inline std::vector<SensorConfig> SensorsOf(std::initializer_list<std::string> tables) {
  SceneSource source{.name = "s.toml", .text = "sensor = ["};
  for (const std::string& table : tables) absl::StrAppend(&source.text, "{", table, "},");
  source.text += "]";
  return test::Must(ReadSensorConfigs(source));
}

inline std::string ValueKeys(const std::string& name, const std::string& more = "") {
  return absl::StrCat("kind = 'value', name = '", name, "'", more.empty() ? "" : ", ", more);
}

inline std::string SwitchKeys(const std::string& name, const std::string& more = "") {
  return absl::StrCat("kind = 'switch', name = '", name, "'", more.empty() ? "" : ", ", more);
}

}  // namespace temblor::gateway
