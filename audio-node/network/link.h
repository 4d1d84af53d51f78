#pragma once

#include <stop_token>

#include "audio-node/network/mailbox.h"
#include "audio-node/options/node_options.h"

namespace temblor::node {

// Stays joined to the server until `stop`, through any outage: posts what the server sends and
// fixes of its clock, and sends it the reports. It fails only if the server refuses a node that has
// never been let in, since that needs a person.
absl::Status StayJoined(const NodeOptions& options, Mailbox& mailbox, std::stop_token stop);

}  // namespace temblor::node
