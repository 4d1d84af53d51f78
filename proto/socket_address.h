#pragma once

#include <vector>

#include <sys/socket.h>

#include "proto/endpoint.h"

namespace temblor {

// Where datagrams go to or come from.
struct SocketAddress {
  // Through the system's resolver, which may take seconds. Of a name with both kinds of address it
  // gives the IPv4 one, which is all that most boards and OSC programs have.
  static absl::StatusOr<SocketAddress> Resolve(const HostPort& address);
  // Every address of the name, and at least one.
  static absl::StatusOr<std::vector<SocketAddress>> ResolveAll(const HostPort& address);
  // The address that a socket is bound to.
  static SocketAddress OfSocket(int descriptor);

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
  const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
  HostPort Numeric() const;

  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
};

}  // namespace temblor
