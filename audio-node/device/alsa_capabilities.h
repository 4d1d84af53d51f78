// Asks one of ALSA's devices what it takes. PortAudio knows only the least and the most channels,
// only some sample formats, and nothing of what lies behind a plugin.
#pragma once

#include <optional>
#include <string>

#include "audio-node/device/device_info.h"
#include "engine/core/status.h"

namespace temblor::node {

// The name of the process that plays for a node, by which a busy card's holder is known.
inline constexpr const char* kDriverProcessName = "temblor-device";

// At `rate` if it can, and otherwise at the one of its own that is nearest to the engine's.
absl::StatusOr<Capabilities> ProbeAlsaDevice(const DeviceInfo& device, std::optional<int> rate);

// How PortAudio is to open a device.
struct AlsaStream {
  std::string pcm;  // The device's own name, or that of a plugin that converts the samples for it.
  bool sixteen_bits = false;  // It takes nothing finer.
};

absl::StatusOr<AlsaStream> PlanAlsaStream(const DeviceInfo& device, int rate, int width);

}  // namespace temblor::node
