#include "clients/osc-bridge/destinations.h"

#include <algorithm>

namespace temblor::osc {

void Destinations::Resolve() {
  for (size_t i = 0; i < names_.size(); ++i) {
    const absl::StatusOr<SocketAddress> address = SocketAddress::Resolve(names_[i]);
    if (!address.ok()) {
      log_(address.status().message(), "; trying again");
      continue;
    }
    const std::lock_guard lock(mutex_);
    addresses_[i] = *address;
  }
}

bool Destinations::Include(const HostPort& address) {
  const bool everywhere = address.host == "0.0.0.0" || address.host == "::";
  const std::lock_guard lock(mutex_);
  return std::any_of(addresses_.begin(), addresses_.end(), [&](const auto& destination) {
    if (!destination) return false;
    const auto [host, port] = destination->Numeric();
    const bool loopback = host == "127.0.0.1" || host == "::1";
    return port == address.port && (host == address.host || (everywhere && loopback));
  });
}

void Destinations::Send(std::span<const Message> messages) {
  const std::lock_guard lock(mutex_);
  for (const Message& message : messages) {
    const std::string datagram = Encode(message);
    for (size_t i = 0; i < names_.size(); ++i) {
      const std::optional<SocketAddress>& address = addresses_[i];
      if (!address) continue;
      const Socket& socket = address->storage.ss_family == AF_INET ? ipv4_ : ipv6_;
      if (const absl::Status sent = socket.Send(datagram, *address); !sent.ok()) {
        log_("cannot send to ", names_[i].ToString(), ": ", sent.message());
      }
    }
  }
}

}  // namespace temblor::osc
