#pragma once

#include <functional>
#include <string>

namespace temblor::osc {

// Where a packet came from.
struct Sender {
  std::string host;     // As HostKey gives it.
  std::string address;  // "HOST:PORT" by UDP, and otherwise empty.
  std::function<void(const std::string& bytes)> reply;
};

// An OSC message or bundle, as it came by UDP or by a WebSocket.
struct Packet {
  std::string bytes;
  Sender sender;
};

}  // namespace temblor::osc
