// Turns OSC messages into calls of the Control service. docs/osc.md lists them.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "base/osc_message.h"
#include "temblor/v1/control.pb.h"

namespace temblor::osc {

struct RecallPreset {
  std::string name;
};

struct SavePreset {
  std::string name;
};

using Request =
    std::variant<v1::Assignment, v1::ActRequest, v1::NextRequest, RecallPreset, SavePreset>;

// Adds what a message asks for, if anything, to `requests`. It takes the place of an earlier value
// of the same parameter or drag, so that a fader faster than the server never builds up a delay.
// The server judges the values.
absl::Status Interpret(const v1::SceneDescription& scene, const Message& message,
                       std::vector<Request>& requests);

}  // namespace temblor::osc
