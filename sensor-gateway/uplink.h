#pragma once

#include <memory>
#include <string>

#include "proto/endpoint.h"
#include "sensor-gateway/sensing/hub.h"

namespace temblor::gateway {

// Keeps the hub on the server's scene, and takes its events, values and health to the server,
// through any outage, for as long as it exists.
class Uplink {
 public:
  static absl::StatusOr<std::unique_ptr<Uplink>> Start(const Endpoint& server, std::string name,
                                                       Hub& hub);
  virtual ~Uplink() = default;
};

}  // namespace temblor::gateway
