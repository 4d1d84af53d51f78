// Lets a command under sudo see sound devices as the packaged node does.
#pragma once

#include "engine/core/status.h"

namespace temblor::cli {

inline constexpr const char* kNodeInvitation = "/etc/temblor/node.invitation";

// If this is root, on a computer whose node has been invited, the process becomes the node's user
// for good. JACK answers only the user who runs it, and root would open cards that the node may
// not.
absl::Status BecomeNodeUser();

}  // namespace temblor::cli
