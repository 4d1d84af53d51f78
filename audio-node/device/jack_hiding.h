#pragma once

#include <functional>

#include "engine/core/status.h"

namespace temblor::node {

// Runs `work` while no JACK server seems to be running. Asking for one can take for ever if it
// hangs, and takes 18 s once a killed client has left JACK's files half made. PortAudio always
// asks.
absl::Status WithJackHidden(const std::function<absl::Status()>& work);

}  // namespace temblor::node
