#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "proto/endpoint.h"
#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

struct MqttBroker {
  HostPort address;
  std::optional<std::string> user;
  std::optional<std::string> password;
  bool tls = false;
  std::optional<std::string> ca_file;  // Without one, TLS trusts the system's authorities.
};

// Subscribes to the topics of the scene's sensors.
void ListenToBroker(const MqttBroker& broker, Hub& hub, std::stop_token stop);

}  // namespace temblor::gateway
