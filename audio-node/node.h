// An audio node: joins a server, and plays or records one group of speakers.
#pragma once

#include <stop_token>

#include "audio-node/options/node_options.h"

namespace temblor::node {

// Plays until `stop`, or records until then or the end of the timeline. It waits for a server or a
// device that is not there. Once it has played, only a recording that cannot be written ends it.
//
// Call it from the `temblor` program only: it starts that program again to drive the device.
absl::Status RunNode(const NodeOptions& options, std::stop_token stop);

}  // namespace temblor::node
