#pragma once

#include <stop_token>
#include <string>

#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

// Measures an audio input for the scene's audio sensors. See Capture for `device`.
void ListenToAudioInput(const std::string& device, Hub& hub, std::stop_token stop);

}  // namespace temblor::gateway
