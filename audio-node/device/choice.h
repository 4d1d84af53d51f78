// Which device to play on, and on which of its outputs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio-node/node.h"

namespace temblor::node {

struct DeviceInfo {
  int index = 0;  // PortAudio's.
  std::string name;
  std::string system;  // Such as "ALSA".
  int outputs = 0;
  int rate = 0;  // The one it prefers.
  bool is_default = false;
};

// Takes the whole name if a device has it, then the name without its card number, which may change
// at each boot, and then any part of a name. No match is Unavailable, and several InvalidArgument.
absl::StatusOr<DeviceInfo> ChooseDevice(const std::vector<DeviceInfo>& devices, string_view name);

// How a node's channels reach a device.
struct Wiring {
  std::optional<int> fold_to;  // If they had to be folded to fit.
  std::vector<int> outputs;    // For each channel, from 0.

  // How many of the device's outputs to open.
  int width() const;
};

absl::StatusOr<Wiring> Wire(int channels, const DeviceOptions& options, const DeviceInfo& device);

// "3,4,7-10", which counts from 1, as outputs from 0.
absl::StatusOr<std::vector<int>> ParseOutputs(string_view list);

}  // namespace temblor::node
