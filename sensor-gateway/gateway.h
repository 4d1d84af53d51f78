#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "proto/endpoint.h"
#include "sensor-gateway/sensing/status.h"
#include "sensor-gateway/transports/midi.h"

namespace temblor::gateway {

inline constexpr const char* kDefaultUdpAddress = "127.0.0.1:7442";

// As `temblor gateway` takes them.
struct Options {
  Endpoint server;
  std::optional<std::string> name;  // Default: the computer's, with the UDP port.
  std::string udp = kDefaultUdpAddress;
  std::optional<std::string> osc;  // A second port like the first.
  std::optional<std::string> http;
  std::optional<std::string> keys_file;
  std::vector<std::string> serial_ports;
  std::vector<std::string> joysticks;
  std::optional<std::string> audio_input;
  MidiOptions midi;

  std::optional<std::string> mqtt;
  std::optional<std::string> mqtt_user;
  std::optional<std::string> mqtt_password_file;
  std::optional<std::string> mqtt_ca_file;
  bool mqtt_tls = false;
};

// The whole gateway. It needs neither the server nor any device to be there yet.
class Gateway {
 public:
  // Returns once it is listening, and says where on standard error.
  static absl::StatusOr<std::unique_ptr<Gateway>> Start(const Options& options);
  virtual ~Gateway() = default;  // Stops, after a last try at delivering the events that are left.

  // Any thread may call it.
  virtual GatewayStatus Status() const = 0;
};

}  // namespace temblor::gateway
