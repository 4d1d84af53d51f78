#pragma once

#include <memory>
#include <optional>
#include <string>

#include "audio-node/device/callback_queues.h"
#include "audio-node/device/output_wiring.h"

namespace temblor::node {

struct DeviceRequest {
  std::string node_name;
  DeviceOptions options;
  // The output of each channel, unless the options name others. Until the server has said, there
  // are none, and the device is only looked for.
  std::vector<int> channels;
  std::string card;  // An id or a model. If given, a plugin that leads to another card will not do.

  bool operator==(const DeviceRequest&) const = default;
};

struct OpenDevice {
  std::string name;
  int rate = 0;
  Wiring wiring;
  std::string system;
  // Of the card that it is or leads to, if any.
  std::string card_name;
  std::string card_id;

  bool is_card() const { return name == card_name; }
};

// One attempt to play on a device, which lasts as long as the object. No method waits.
class Driver {
 public:
  virtual ~Driver() = default;

  // Nothing until the device has opened, or failed to.
  virtual std::optional<absl::StatusOr<OpenDevice>> Answer() = 0;
  virtual CallbackQueues& queues() = 0;
  // Whether the card has had a twin beside it at any time since it opened.
  virtual bool TwinSeen() const = 0;
};

}  // namespace temblor::node
