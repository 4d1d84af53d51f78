#include "clients/osc-bridge/listener.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "clients/osc-bridge/parameters/echo_guard.h"

namespace temblor::osc {
namespace {

// So that a sender that never pauses is still answered.
constexpr size_t kMostDatagramsAtOnce = 1000;
constexpr size_t kMostPostedBytes = 4 << 20;

}  // namespace

Listener::Listener() : wakeup_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {}

Listener::~Listener() { close(wakeup_); }

absl::StatusOr<std::unique_ptr<Listener>> Listener::Open(const HostPort& address) {
  std::unique_ptr<Listener> listener(new Listener);
  ASSIGN_OR_RETURN(Socket first, Socket::Bind(address));
  const HostPort bound = first.BoundAddress();
  listener->sockets_.push_back(std::move(first));
  // A sender's "localhost" may be either loopback address. Not every computer has the second.
  if (bound.host == "127.0.0.1" || bound.host == "0.0.0.0") {
    absl::StatusOr<Socket> second = Socket::Bind({"::1", bound.port});
    if (second.ok()) listener->sockets_.push_back(*std::move(second));
  }
  return listener;
}

std::vector<HostPort> Listener::Addresses() const {
  std::vector<HostPort> addresses;
  addresses.reserve(sockets_.size());
  for (const Socket& socket : sockets_) addresses.push_back(socket.BoundAddress());
  return addresses;
}

bool Listener::Post(Packet packet) {
  const std::lock_guard lock(mutex_);
  if (posted_bytes_ > kMostPostedBytes) return false;
  posted_bytes_ += sizeof packet + packet.bytes.size();
  posted_.push_back(std::move(packet));
  eventfd_write(wakeup_, 1);
  return true;
}

std::vector<Packet> Listener::Receive(std::chrono::milliseconds patience) {
  std::vector<pollfd> wanted = {{wakeup_, POLLIN, 0}};
  for (const Socket& socket : sockets_) wanted.push_back({socket.descriptor(), POLLIN, 0});
  poll(wanted.data(), wanted.size(), static_cast<int>(patience.count()));

  std::vector<Packet> packets;
  {
    const std::lock_guard lock(mutex_);
    eventfd_t count = 0;
    eventfd_read(wakeup_, &count);
    packets.swap(posted_);
    posted_bytes_ = 0;
  }
  for (const Socket& socket : sockets_) {
    for (size_t taken = 0; taken < kMostDatagramsAtOnce; ++taken) {
      std::optional<Datagram> datagram = socket.Receive();
      if (!datagram) break;
      const HostPort from = datagram->sender.Numeric();
      const auto reply = [&socket, to = datagram->sender](const std::string& bytes) {
        socket.Send(bytes, to).IgnoreError();  // It is lost like any other datagram.
      };
      packets.push_back({std::move(datagram->bytes), {HostKey(from.host), from.ToString(), reply}});
    }
  }
  return packets;
}

}  // namespace temblor::osc
