#pragma once

#include <optional>
#include <string>
#include <utility>

#include "proto/socket_address.h"

namespace temblor::osc {

struct Datagram {
  std::string bytes;
  SocketAddress sender;
};

// A UDP socket that never blocks.
class Socket {
 public:
  // For sending to addresses of one family.
  explicit Socket(int family);
  // Refuses a port that is in use.
  static absl::StatusOr<Socket> Bind(const HostPort& address);

  Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  Socket& operator=(Socket&&) = delete;
  ~Socket();

  int descriptor() const { return descriptor_; }
  HostPort BoundAddress() const;

  absl::Status Send(string_view datagram, const SocketAddress& to) const;
  // Empty if none is waiting.
  std::optional<Datagram> Receive() const;

 private:
  int descriptor_;
};

}  // namespace temblor::osc
