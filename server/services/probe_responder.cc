#include "server/services/probe_responder.h"

#include <set>

#include <poll.h>
#include <sys/socket.h>

#include "base/log.h"

namespace temblor::server {
namespace {

constexpr std::chrono::seconds kBindAgainAfter{1};

// To gRPC, either wildcard stands for both.
absl::StatusOr<std::vector<SocketAddress>> AddressesMeantBy(const HostPort& address) {
  if (!address.IsWildcard()) return SocketAddress::ResolveAll(address);
  ASSIGN_OR_RETURN(const SocketAddress four, SocketAddress::Resolve({"0.0.0.0", address.port}));
  ASSIGN_OR_RETURN(const SocketAddress six, SocketAddress::Resolve({"::", address.port}));
  return std::vector{four, six};
}

}  // namespace

ProbeResponder::ProbeResponder(HostPort address, Answer answer)
    : address_(std::move(address)), answer_(std::move(answer)) {
  if (const absl::Status bound = Bind(); !bound.ok()) {
    Log("server", "cannot take clock probes on UDP port ", address_.port, " (", bound.message(),
        "). Nodes will probe over TCP meanwhile, which is less exact on Wi-Fi");
  }
  thread_ = std::jthread([this](const std::stop_token& stop) {
    while (sockets_.empty()) {
      if (!SystemClock().SleepFor(kBindAgainAfter, stop)) return;
      if (Bind().ok()) Log("server", "now taking clock probes on UDP port ", address_.port);
    }
    Serve(stop);
  });
}

// An address that this computer lacks, such as IPv6's where that is off, is passed over.
absl::Status ProbeResponder::Bind() {
  ASSIGN_OR_RETURN(const std::vector<SocketAddress> addresses, AddressesMeantBy(address_));
  std::vector<UdpSocket> sockets;
  std::set<std::string> tried;  // A hosts file may list an address twice.
  absl::Status failure;
  for (const SocketAddress& address : addresses) {
    if (!tried.insert(address.Numeric().host).second) continue;
    absl::StatusOr<UdpSocket> socket = UdpSocket::Bind(address);
    if (absl::IsAlreadyExists(socket.status())) return socket.status();
    failure.Update(socket.status());
    if (socket.ok()) sockets.push_back(*std::move(socket));
  }
  sockets_ = std::move(sockets);
  return sockets_.empty() ? failure : absl::OkStatus();
}

void ProbeResponder::Serve(const std::stop_token& stop) {
  std::vector<pollfd> watched;
  watched.reserve(sockets_.size());
  for (const UdpSocket& socket : sockets_) watched.push_back({socket.descriptor(), POLLIN});
  // On Linux this ends a poll, even of a socket that is not connected.
  const std::stop_callback wake(stop, [&] { shutdown(sockets_.front().descriptor(), SHUT_RD); });
  while (!stop.stop_requested()) {
    bool idle = true;
    for (UdpSocket& socket : sockets_) {
      const std::optional<ReceivedDatagram> datagram = socket.Receive();
      if (!datagram) continue;
      idle = false;
      if (const auto reply = answer_(*datagram)) socket.Reply(*datagram, *reply);
    }
    if (idle) poll(watched.data(), watched.size(), -1);
  }
}

}  // namespace temblor::server
