#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

// Reads the events of Linux's joystick interface for the sensors whose `joystick` is `number`.
// `path` is a device, a pipe, or a recording, which plays once at its own pace. Without one it is
// /dev/input/jsNUMBER, which need not be there.
void ListenToJoystick(int number, const std::optional<std::string>& path, Hub& hub,
                      std::stop_token stop);

}  // namespace temblor::gateway
