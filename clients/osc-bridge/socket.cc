#include "clients/osc-bridge/socket.h"

#include <array>
#include <cerrno>
#include <system_error>

#include <unistd.h>

namespace temblor::osc {
namespace {

absl::Status LastError() { return absl::UnavailableError(std::generic_category().message(errno)); }

}  // namespace

Socket::Socket(int family)
    : descriptor_(socket(family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  // Room for a frame's burst of messages. The system may grant less.
  constexpr int kBufferBytes = 4 << 20;
  for (const int option : {SO_SNDBUF, SO_RCVBUF}) {
    setsockopt(descriptor_, SOL_SOCKET, option, &kBufferBytes, sizeof kBufferBytes);
  }
  constexpr int kOn = 1;
  setsockopt(descriptor_, SOL_SOCKET, SO_BROADCAST, &kOn, sizeof kOn);
}

absl::StatusOr<Socket> Socket::Bind(const HostPort& address) {
  ASSIGN_OR_RETURN(const SocketAddress resolved, SocketAddress::Resolve(address));
  Socket bound(resolved.storage.ss_family);
  if (bind(bound.descriptor_, resolved.get(), resolved.size) == 0) return bound;
  const absl::Status error = LastError();
  return Within(absl::StrCat("cannot listen on UDP ", address.ToString()), error);
}

Socket::~Socket() {
  if (descriptor_ >= 0) close(descriptor_);
}

HostPort Socket::BoundAddress() const { return SocketAddress::OfSocket(descriptor_).Numeric(); }

absl::Status Socket::Send(string_view datagram, const SocketAddress& to) const {
  const ssize_t sent = sendto(descriptor_, datagram.data(), datagram.size(), 0, to.get(), to.size);
  return sent < 0 ? LastError() : absl::OkStatus();
}

std::optional<Datagram> Socket::Receive() const {
  std::array<char, 1 << 16> bytes;  // No datagram is longer.
  SocketAddress sender;
  const ssize_t size =
      recvfrom(descriptor_, bytes.data(), bytes.size(), 0, sender.get(), &sender.size);
  if (size < 0) return std::nullopt;
  return Datagram{std::string(bytes.data(), size), sender};
}

}  // namespace temblor::osc
