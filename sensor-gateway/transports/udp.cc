#include "sensor-gateway/transports/udp.h"

#include <array>
#include <map>
#include <optional>

#include <poll.h>

#include "base/watchdog.h"
#include "proto/socket_address.h"
#include "sensor-gateway/sensing/hub.h"

namespace temblor::gateway {
namespace {

// `attach` is bind or connect.
absl::StatusOr<Descriptor> OpenUdp(const HostPort& address,
                                   int (*attach)(int, const sockaddr*, socklen_t),
                                   string_view doing) {
  ASSIGN_OR_RETURN(const SocketAddress resolved, SocketAddress::Resolve(address));
  Descriptor opened(socket(resolved.storage.ss_family, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  if (opened.get() < 0 || attach(opened.get(), resolved.get(), resolved.size) != 0) {
    return SystemError(absl::StrCat(doing, " UDP ", address.ToString()));
  }
  // Room for a burst, and for a flood until it is noticed.
  constexpr int kBufferBytes = 4 << 20;
  setsockopt(opened.get(), SOL_SOCKET, SO_RCVBUF, &kBufferBytes, sizeof(kBufferBytes));
  return opened;
}

// Gives the sender, or nothing if no datagram is waiting.
std::optional<SocketAddress> ReceiveDatagram(const Descriptor& socket, Hub& hub) {
  std::array<char, kMaxMessageBytes + 1> bytes;  // One more, so that too long a message shows.
  SocketAddress sender;
  const ssize_t size =
      recvfrom(socket.get(), bytes.data(), bytes.size(), MSG_DONTWAIT, sender.get(), &sender.size);
  if (size < 0) return std::nullopt;
  const Origin origin{Origin::Via::kUdp, sender.Numeric().host};
  if (const auto answer = hub.Receive(origin, string_view(bytes.data(), size))) {
    sendto(socket.get(), answer->data(), answer->size(), MSG_DONTWAIT, sender.get(), sender.size);
  }
  return sender;
}

// A flood that comes faster than it can be read fills its socket's queue, and the kernel then drops
// everyone's datagrams. So a sender that floods gets a socket, and a queue, of its own.
class PerSenderSockets {
 public:
  struct SenderSocket {
    Descriptor socket;
    LocalTime heard;
  };

  // Counts a datagram that came on a socket that all senders share.
  void Count(const Descriptor& shared, const SocketAddress& sender, LocalTime now) {
    if (now - counting_since_ > std::chrono::seconds(1)) {
      counts_.clear();
      counting_since_ = now;
    }
    const std::string name = sender.Numeric().ToString();
    if (++counts_[name] != kFlood || sockets_.size() == kMostSockets || sockets_.contains(name))
      return;
    if (auto own = Divert(shared, sender))
      sockets_.emplace(name, SenderSocket{*std::move(own), now});
  }

  void CloseIdle(LocalTime now) {
    std::erase_if(sockets_,
                  [&](const auto& entry) { return now - entry.second.heard > kIdleAfter; });
  }

  std::map<std::string, SenderSocket>& sockets() { return sockets_; }

 private:
  static constexpr int kFlood = 2 * RateLimiter::kPerSecond;
  static constexpr size_t kMostSockets = 32;
  static constexpr std::chrono::seconds kIdleAfter{10};

  // The kernel prefers a socket that is connected to the sender. The port can be shared only for
  // this moment, so that another program is still refused it.
  static std::optional<Descriptor> Divert(const Descriptor& shared, const SocketAddress& sender) {
    const SocketAddress local = SocketAddress::OfSocket(shared.get());
    Descriptor own(socket(local.storage.ss_family, SOCK_DGRAM | SOCK_CLOEXEC, 0));
    const auto share = [&](int allowed) {
      for (const int each : {shared.get(), own.get()}) {
        setsockopt(each, SOL_SOCKET, SO_REUSEADDR, &allowed, sizeof(allowed));
      }
    };
    share(1);
    const bool bound = bind(own.get(), local.get(), local.size) == 0;
    share(0);
    if (!bound || connect(own.get(), sender.get(), sender.size) != 0) return std::nullopt;
    return own;
  }

  std::map<std::string, int> counts_;
  LocalTime counting_since_;
  std::map<std::string, SenderSocket> sockets_;
};

}  // namespace

absl::StatusOr<UdpListener> UdpListener::Open(const HostPort& address) {
  ASSIGN_OR_RETURN(Descriptor socket, OpenUdp(address, bind, "cannot listen on"));
  UdpListener listener;
  listener.address_ = SocketAddress::OfSocket(socket.get()).Numeric();
  listener.sockets_.push_back(std::move(socket));
  // A sender's "localhost" may be either loopback address. Not every computer has the second.
  if (listener.address_.host == "127.0.0.1" || listener.address_.host == "0.0.0.0") {
    auto second = OpenUdp({"::1", listener.address_.port}, bind, "cannot listen on");
    if (second.ok()) listener.sockets_.push_back(*std::move(second));
  }
  return listener;
}

void UdpListener::Run(Hub& hub, std::stop_token stop) const {
  Heartbeat heartbeat("the gateway's UDP port");
  PerSenderSockets floods;
  std::vector<pollfd> wanted;
  while (!stop.stop_requested()) {
    heartbeat.Beat();
    const LocalTime now = SystemClock().Now();
    floods.CloseIdle(now);
    wanted.clear();
    for (const Descriptor& socket : sockets_) {
      if (const auto sender = ReceiveDatagram(socket, hub)) floods.Count(socket, *sender, now);
      wanted.push_back({socket.get(), POLLIN, 0});
    }
    for (auto& [sender, entry] : floods.sockets()) {
      if (ReceiveDatagram(entry.socket, hub)) entry.heard = now;
      wanted.push_back({entry.socket.get(), POLLIN, 0});
    }
    poll(wanted.data(), wanted.size(), kTransportPollInterval.count());
  }
}

absl::StatusOr<Descriptor> ConnectUdp(const HostPort& address) {
  return OpenUdp(address, connect, "cannot send to");
}

}  // namespace temblor::gateway
