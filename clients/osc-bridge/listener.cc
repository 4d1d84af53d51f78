#include "clients/osc-bridge/listener.h"

#include <poll.h>

namespace temblor::osc {
namespace {

// So that a sender that never pauses is still answered.
constexpr size_t kMostDatagramsAtOnce = 1000;

}  // namespace

absl::StatusOr<Listener> Listener::Open(const HostPort& address) {
  Listener listener;
  ASSIGN_OR_RETURN(Socket first, Socket::Bind(address));
  const HostPort bound = first.BoundAddress();
  listener.sockets_.push_back(std::move(first));
  // A sender's "localhost" may be either loopback address. Not every computer has the second.
  if (bound.host == "127.0.0.1" || bound.host == "0.0.0.0") {
    absl::StatusOr<Socket> second = Socket::Bind({"::1", bound.port});
    if (second.ok()) listener.sockets_.push_back(*std::move(second));
  }
  return listener;
}

std::vector<HostPort> Listener::Addresses() const {
  std::vector<HostPort> addresses;
  addresses.reserve(sockets_.size());
  for (const Socket& socket : sockets_) addresses.push_back(socket.BoundAddress());
  return addresses;
}

std::vector<std::string> Listener::Receive(std::chrono::milliseconds patience) const {
  std::vector<pollfd> wanted;
  wanted.reserve(sockets_.size());
  for (const Socket& socket : sockets_) wanted.push_back({socket.descriptor(), POLLIN, 0});
  poll(wanted.data(), wanted.size(), static_cast<int>(patience.count()));

  std::vector<std::string> datagrams;
  for (const Socket& socket : sockets_) {
    for (size_t taken = 0; taken < kMostDatagramsAtOnce; ++taken) {
      std::optional<std::string> datagram = socket.Receive();
      if (!datagram) break;
      datagrams.push_back(*std::move(datagram));
    }
  }
  return datagrams;
}

}  // namespace temblor::osc
