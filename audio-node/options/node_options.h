#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/binaural/binaural.h"
#include "proto/endpoint.h"

namespace temblor::node {

struct DeviceOptions {
  std::string name;  // As ChooseDevice takes it, or any of ALSA's. Empty means the default device.
  // The device's output for each channel in turn, from 0. Empty means the first ones, in order.
  std::vector<int> outputs;
  bool fit = false;         // Folds the speakers down if the device has too few outputs.
  std::optional<int> rate;  // Default: the engine's if the device has it, or else the device's own.
  std::optional<double> buffer_ms;  // Default: a quarter of the server's lead.

  bool operator==(const DeviceOptions&) const = default;
};

struct NodeOptions {
  Endpoint server;
  std::string name;                  // Empty means this computer's.
  std::string group;                 // As ChannelsOf takes it.
  std::optional<int> fold_to;        // Mixes the speakers down to this many channels.
  std::shared_ptr<const Hrtf> hrtf;  // If set, it plays two channels for headphones.
  Listener listener;
  DeviceOptions device;
  std::string advice_without_device;  // Logged once, if there is no device at the start.
  std::optional<std::string> record;  // A file to write, in place of a device.
};

}  // namespace temblor::node
