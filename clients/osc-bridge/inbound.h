// Turns OSC messages into calls of the Control service. docs/reference/osc.md lists them.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/osc_message.h"
#include "clients/osc-bridge/parameters/address.h"
#include "clients/osc-bridge/parameters/packet.h"
#include "temblor/v1/control.pb.h"

namespace temblor::osc {

struct Incoming {
  Message message;
  const Sender* sender = nullptr;
};

struct RecallPreset {
  std::string name;
};

struct SavePreset {
  std::string name;
};

struct FireCue {
  std::string name;  // Empty for Go.
};

struct Question {
  Address address;
  const Incoming* asked = nullptr;
};

using Request = std::variant<v1::Assignment, v1::ActRequest, v1::NextRequest, RecallPreset,
                             SavePreset, FireCue, v1::SetRequest, Question>;

// What a message to `address` asks for, if anything. A number out of range becomes the nearest one
// within it, and `note` is set to say so. The server judges the rest.
absl::StatusOr<std::optional<Request>> Interpret(const Address& address, const Incoming& incoming,
                                                 std::string& note);

// A request takes the place of an earlier value of the same parameter or drag, so that a fader
// faster than the server never builds up a delay.
void Enqueue(Request request, std::vector<Request>& requests);

}  // namespace temblor::osc
