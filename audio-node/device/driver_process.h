// Drives the device from a process of its own. When a device is unplugged or JACK dies, PortAudio
// may spin, block for ever or abort, and only a process can be ended whatever it is doing. The
// node keeps its position on the timeline meanwhile, even with no server to ask.
#pragma once

#include <memory>

#include "audio-node/device/driver.h"

namespace temblor::node {

// With this option, `temblor devices` calls RunDriverProcess.
inline constexpr const char* kDriverOption = "--drive-for-node";

// The process ends with the driver, or with the calling thread.
absl::StatusOr<std::unique_ptr<Driver>> StartDriverProcess(const DeviceRequest& request);

// The other end.
absl::Status RunDriverProcess();

}  // namespace temblor::node
