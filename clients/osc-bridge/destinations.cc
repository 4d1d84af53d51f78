#include "clients/osc-bridge/destinations.h"

#include <algorithm>

#include "clients/osc-bridge/parameters/echo_guard.h"

namespace temblor::osc {

void Destinations::Resolve() {
  for (size_t i = 0; i < names_.size(); ++i) {
    const absl::StatusOr<SocketAddress> address = SocketAddress::Resolve(names_[i]);
    if (!address.ok()) {
      log_(address.status().message(), "; trying again");
      continue;
    }
    const std::lock_guard lock(mutex_);
    resolved_[i] = {*address, address->Numeric(), HostKey(address->Numeric().host)};
  }
}

bool Destinations::Include(const HostPort& address) {
  const bool everywhere = address.host == "0.0.0.0" || address.host == "::";
  const std::lock_guard lock(mutex_);
  return std::any_of(resolved_.begin(), resolved_.end(), [&](const auto& destination) {
    if (!destination) return false;
    const auto& [host, port] = destination->numeric;
    const bool loopback = host == "127.0.0.1" || host == "::1";
    return port == address.port && (host == address.host || (everywhere && loopback));
  });
}

std::set<std::string> Destinations::Hosts() {
  const std::lock_guard lock(mutex_);
  std::set<std::string> hosts;
  for (const std::optional<Resolved>& destination : resolved_) {
    if (destination) hosts.insert(destination->host);
  }
  return hosts;
}

template <typename Predicate>
void Destinations::SendWhere(const Predicate& is_meant, std::span<const Message> messages) {
  const std::lock_guard lock(mutex_);
  for (const Message& message : messages) {
    const std::string datagram = Encode(message);
    for (size_t i = 0; i < names_.size(); ++i) {
      if (!resolved_[i] || !is_meant(*resolved_[i])) continue;
      const SocketAddress& address = resolved_[i]->socket_address;
      const Socket& socket = address.storage.ss_family == AF_INET ? ipv4_ : ipv6_;
      if (const absl::Status sent = socket.Send(datagram, address); !sent.ok()) {
        log_("cannot send to ", names_[i].ToString(), ": ", sent.message());
      }
    }
  }
}

void Destinations::Send(std::span<const Message> messages) {
  SendWhere([](const Resolved& /*to*/) { return true; }, messages);
}

void Destinations::SendToHost(const std::string& host, std::span<const Message> messages) {
  SendWhere([&](const Resolved& to) { return to.host == host; }, messages);
}

void Destinations::SendToOthers(const std::string& address, std::span<const Message> messages) {
  SendWhere([&](const Resolved& to) { return to.numeric.ToString() != address; }, messages);
}

}  // namespace temblor::osc
