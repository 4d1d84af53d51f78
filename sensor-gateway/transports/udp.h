#pragma once

#include <stop_token>
#include <vector>

#include "proto/endpoint.h"
#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

// Takes datagrams of text, JSON or OSC.
class UdpListener {
 public:
  // Refuses a port that is in use.
  static absl::StatusOr<UdpListener> Open(const HostPort& address);

  // With the port that was taken.
  const HostPort& address() const { return address_; }

  void Run(Hub& hub, std::stop_token stop) const;

 private:
  HostPort address_;
  std::vector<Descriptor> sockets_;
};

// A socket that sends to `address`, and hears only from there.
absl::StatusOr<Descriptor> ConnectUdp(const HostPort& address);

}  // namespace temblor::gateway
