#pragma once

#include <absl/strings/str_join.h>
#include <gmock/gmock.h>

#include "sensor-gateway/formats/interpret.h"

namespace temblor::gateway {

inline const Origin kFromUdp{Origin::Via::kUdp, "192.0.2.1"};

// "entrance=87 stairs=none", with "!why" for what was refused.
inline std::string Heard(const std::string& message,
                         const std::vector<SensorConfig>& sensors = {{.name = "entrance"}},
                         const Origin& origin = kFromUdp) {
  std::vector<std::string> all;
  for (const ParsedReading& parsed : Interpret(sensors, origin, message)) {
    if (!parsed.value.ok()) {
      all.push_back(absl::StrCat("!", parsed.value.status().message()));
    } else if (parsed.press) {
      all.push_back(sensors[*parsed.sensor].name + "=press");
    } else {
      all.push_back(absl::StrCat(sensors[*parsed.sensor].name, "=",
                                 *parsed.value ? absl::StrCat(**parsed.value) : "none"));
    }
  }
  return absl::StrJoin(all, " ");
}

inline auto Refused(const std::string& why) {
  return ::testing::AllOf(::testing::StartsWith("!"), ::testing::HasSubstr(why));
}

// With no reading beside the refusal.
inline auto OnlyRefused(const std::string& why) {
  return ::testing::AllOf(Refused(why), ::testing::Not(::testing::ContainsRegex("[a-z]=[-0-9np]")));
}

}  // namespace temblor::gateway
