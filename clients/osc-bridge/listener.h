#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "clients/osc-bridge/socket.h"

namespace temblor::osc {

// Where datagrams are taken.
class Listener {
 public:
  static absl::StatusOr<Listener> Open(const HostPort& address);

  // With the ports that were taken. The first is the one asked for.
  std::vector<HostPort> Addresses() const;

  // Those that are waiting, or else the first to come within `patience`.
  std::vector<std::string> Receive(std::chrono::milliseconds patience) const;

 private:
  std::vector<Socket> sockets_;
};

}  // namespace temblor::osc
