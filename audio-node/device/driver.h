#pragma once

#include <memory>
#include <optional>
#include <string>

#include "audio-node/device/port.h"
#include "audio-node/device/wiring.h"

namespace temblor::node {

struct DeviceRequest {
  std::string node_name;
  DeviceOptions options;
  std::optional<int> channels;  // Until the server has said, the device is only looked for.

  bool operator==(const DeviceRequest&) const = default;
};

struct OpenDevice {
  std::string name;
  int rate = 0;
  Wiring wiring;
  std::string system;
  std::string name_to_keep;  // What to ask for when opening it again.
  // It has a twin, and was told from it only by a number that may change. `name_to_keep` is its id.
  bool known_by_number = false;
};

// One attempt to play on a device, which lasts as long as the object. No method waits.
class Driver {
 public:
  virtual ~Driver() = default;

  // Nothing until the device has opened, or failed to.
  virtual std::optional<absl::StatusOr<OpenDevice>> Answer() = 0;
  virtual Port& port() = 0;
};

}  // namespace temblor::node
