#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/log.h"
#include "base/osc_message.h"
#include "clients/osc-bridge/socket.h"

namespace temblor::osc {

// The programs that messages go to. Any thread may call any method.
class Destinations {
 public:
  explicit Destinations(std::vector<HostPort> names)
      : names_(std::move(names)), resolved_(names_.size()) {}

  // Looks every name up again, without holding back Send. One that fails keeps its last address.
  void Resolve();
  // Whether a message would arrive at `address`.
  bool Include(const HostPort& address);

  // Their computers, as HostKey names them.
  std::set<std::string> Hosts();

  // A datagram each: CHON sends no bundles, and some patches cannot open one.
  void Send(std::span<const Message> messages);
  void SendToHost(const std::string& host, std::span<const Message> messages);
  // To all but the one at "HOST:PORT".
  void SendToOthers(const std::string& address, std::span<const Message> messages);

 private:
  struct Resolved {
    SocketAddress socket_address;
    HostPort numeric;
    std::string host;  // As HostKey gives it.
  };

  template <typename Predicate>
  void SendWhere(const Predicate& is_meant, std::span<const Message> messages);

  const std::vector<HostPort> names_;
  const Socket ipv4_{AF_INET};
  const Socket ipv6_{AF_INET6};
  ThrottledLog log_{"osc", std::chrono::minutes(1)};

  std::mutex mutex_;
  std::vector<std::optional<Resolved>> resolved_;
};

}  // namespace temblor::osc
