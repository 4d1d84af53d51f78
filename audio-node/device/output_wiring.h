// On which of a device's outputs to play.
#pragma once

#include <optional>
#include <vector>

#include "audio-node/device/device_info.h"
#include "audio-node/options/node_options.h"

namespace temblor::node {

struct Wiring {
  std::optional<int> fold_to;  // If the node's channels had to be folded to fit.
  std::vector<int> outputs;    // For each channel, from 0.
  int width = 0;               // How many outputs to open. Those without a channel get silence.
  bool unconfirmed = false;    // The device takes them all, but may not have them.
};

// 0, 1, 2 and so on.
std::vector<int> FirstOutputs(int count);

// `usual` has the output of each channel, in rising order, for options that name none.
absl::StatusOr<Wiring> Wire(const std::vector<int>& usual, const DeviceOptions& options,
                            string_view device_name, const Capabilities& device);

// "3,4,7-10", which counts from 1, as outputs from 0.
absl::StatusOr<std::vector<int>> ParseOutputs(string_view list);

}  // namespace temblor::node
