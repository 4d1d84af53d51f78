#include "proto/socket_address.h"

#include <array>
#include <cstring>

#include <absl/strings/strip.h>
#include <netdb.h>
#include <netinet/in.h>

namespace temblor {

absl::StatusOr<SocketAddress> SocketAddress::Resolve(const HostPort& address) {
  const addrinfo hints{.ai_family = AF_UNSPEC, .ai_socktype = SOCK_DGRAM};
  addrinfo* all = nullptr;
  const std::string port = std::to_string(address.port);
  if (const int error = getaddrinfo(address.host.c_str(), port.c_str(), &hints, &all)) {
    return absl::NotFoundError(
        absl::StrCat("cannot find ", address.host, ": ", gai_strerror(error)));
  }
  const addrinfo* best = all;
  while (best->ai_family != AF_INET && best->ai_next != nullptr) best = best->ai_next;
  SocketAddress resolved{.size = best->ai_addrlen};
  std::memcpy(&resolved.storage, best->ai_addr, resolved.size);
  freeaddrinfo(all);
  return resolved;
}

SocketAddress SocketAddress::OfSocket(int descriptor) {
  SocketAddress bound;
  getsockname(descriptor, bound.get(), &bound.size);
  return bound;
}

HostPort SocketAddress::Numeric() const {
  std::array<char, NI_MAXHOST> host{};
  getnameinfo(get(), size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
  // An IPv6 socket has a prefix for IPv4 senders. The port lies alike in both families.
  return {std::string(absl::StripPrefix(host.data(), "::ffff:")),
          ntohs(reinterpret_cast<const sockaddr_in*>(&storage)->sin_port)};
}

}  // namespace temblor
