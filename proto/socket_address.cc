#include "proto/socket_address.h"

#include <algorithm>
#include <array>
#include <cstring>

#include <absl/strings/strip.h>
#include <netdb.h>
#include <netinet/in.h>

namespace temblor {

absl::StatusOr<SocketAddress> SocketAddress::Resolve(const HostPort& address) {
  ASSIGN_OR_RETURN(const std::vector<SocketAddress> all, ResolveAll(address));
  return *std::find_if(all.begin(), all.end() - 1,
                       [](const SocketAddress& each) { return each.storage.ss_family == AF_INET; });
}

absl::StatusOr<std::vector<SocketAddress>> SocketAddress::ResolveAll(const HostPort& address) {
  const addrinfo hints{.ai_family = AF_UNSPEC, .ai_socktype = SOCK_DGRAM};
  addrinfo* all = nullptr;
  const std::string port = std::to_string(address.port);
  if (const int error = getaddrinfo(address.host.c_str(), port.c_str(), &hints, &all)) {
    return absl::NotFoundError(
        absl::StrCat("cannot find ", address.host, ": ", gai_strerror(error)));
  }
  std::vector<SocketAddress> resolved;
  for (const addrinfo* each = all; each != nullptr; each = each->ai_next) {
    resolved.push_back({.size = each->ai_addrlen});
    std::memcpy(&resolved.back().storage, each->ai_addr, each->ai_addrlen);
  }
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
