#include "proto/udp_socket.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>
#include <utility>

#include <netinet/in.h>
#include <unistd.h>

namespace temblor {
namespace {

constexpr size_t kLongestDatagram = 512;

struct alignas(cmsghdr) ControlBuffer {
  std::array<char, CMSG_SPACE(sizeof(timespec)) + CMSG_SPACE(sizeof(in6_pktinfo))> bytes{};
};

absl::Status SocketFailure() {
  const int error = errno;
  return {error == EADDRINUSE ? absl::StatusCode::kAlreadyExists : absl::StatusCode::kUnavailable,
          std::generic_category().message(error)};
}

template <typename Value>
Value ReadControl(const cmsghdr& header) {
  Value value;
  std::memcpy(&value, CMSG_DATA(&header), sizeof value);
  return value;
}

template <typename Value>
void WriteControl(msghdr& message, int level, int type, const Value& value) {
  message.msg_controllen = CMSG_SPACE(sizeof value);
  cmsghdr& header = *CMSG_FIRSTHDR(&message);
  header.cmsg_level = level;
  header.cmsg_type = type;
  header.cmsg_len = CMSG_LEN(sizeof value);
  std::memcpy(CMSG_DATA(&header), &value, sizeof value);
}

}  // namespace

// In this order, a thread that is interrupted between the two makes arrivals late, not early.
UdpSocket::ClockPair UdpSocket::ClockPair::Read() {
  return {.wall = std::chrono::system_clock::now(), .local = SystemClock().Now()};
}

UdpSocket::UdpSocket(int family)
    : descriptor_(socket(family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  if (descriptor_ < 0) return;
  const int on = 1;
  setsockopt(descriptor_, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on);
}

UdpSocket::UdpSocket(UdpSocket&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), last_empty_(other.last_empty_) {}

UdpSocket::~UdpSocket() {
  if (descriptor_ >= 0) close(descriptor_);
}

absl::StatusOr<UdpSocket> UdpSocket::Bind(const SocketAddress& address) {
  UdpSocket udp(address.storage.ss_family);
  if (udp.descriptor_ < 0) return SocketFailure();
  const int on = 1;
  if (address.storage.ss_family == AF_INET6) {
    setsockopt(udp.descriptor_, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);
    setsockopt(udp.descriptor_, IPPROTO_IPV6, IPV6_RECVPKTINFO, &on, sizeof on);
  } else {
    setsockopt(udp.descriptor_, IPPROTO_IP, IP_PKTINFO, &on, sizeof on);
  }
  if (bind(udp.descriptor_, address.get(), address.size) != 0) return SocketFailure();
  return udp;
}

absl::StatusOr<UdpSocket> UdpSocket::Connect(const SocketAddress& peer) {
  UdpSocket udp(peer.storage.ss_family);
  if (udp.descriptor_ < 0 || connect(udp.descriptor_, peer.get(), peer.size) != 0) {
    return SocketFailure();
  }
  return udp;
}

void UdpSocket::Send(string_view bytes) const { send(descriptor_, bytes.data(), bytes.size(), 0); }

void UdpSocket::Reply(const ReceivedDatagram& request, string_view bytes) const {
  iovec payload{const_cast<char*>(bytes.data()), bytes.size()};
  SocketAddress sender = request.sender;
  ControlBuffer control;
  msghdr message{.msg_name = sender.get(),
                 .msg_namelen = sender.size,
                 .msg_iov = &payload,
                 .msg_iovlen = 1,
                 .msg_control = control.bytes.data()};
  if (sender.storage.ss_family == AF_INET6) {
    const auto* own = reinterpret_cast<const sockaddr_in6*>(request.recipient.get());
    WriteControl(message, IPPROTO_IPV6, IPV6_PKTINFO,
                 in6_pktinfo{.ipi6_addr = own->sin6_addr, .ipi6_ifindex = own->sin6_scope_id});
  } else {
    const auto* own = reinterpret_cast<const sockaddr_in*>(request.recipient.get());
    WriteControl(message, IPPROTO_IP, IP_PKTINFO, in_pktinfo{.ipi_spec_dst = own->sin_addr});
  }
  sendmsg(descriptor_, &message, 0);
}

std::optional<ReceivedDatagram> UdpSocket::Receive() {
  ReceivedDatagram datagram;
  std::array<char, kLongestDatagram> buffer;
  iovec payload{buffer.data(), buffer.size()};
  ControlBuffer control;
  msghdr message{.msg_name = datagram.sender.get(),
                 .msg_namelen = datagram.sender.size,
                 .msg_iov = &payload,
                 .msg_iovlen = 1,
                 .msg_control = control.bytes.data(),
                 .msg_controllen = control.bytes.size()};
  const ClockPair before = ClockPair::Read();
  const ssize_t size = recvmsg(descriptor_, &message, 0);
  if (size < 0) {
    if (errno == EAGAIN) last_empty_ = before;
    return std::nullopt;
  }
  datagram.bytes.assign(buffer.data(), size);
  datagram.time = SystemClock().Now();
  datagram.sender.size = message.msg_namelen;
  for (cmsghdr* each = CMSG_FIRSTHDR(&message); each != nullptr;
       each = CMSG_NXTHDR(&message, each)) {
    if (each->cmsg_level == SOL_SOCKET && each->cmsg_type == SCM_TIMESTAMPNS) {
      datagram.time = ArrivalTime(ReadControl<timespec>(*each));
    } else if (each->cmsg_level == IPPROTO_IP && each->cmsg_type == IP_PKTINFO) {
      *reinterpret_cast<sockaddr_in*>(datagram.recipient.get()) = {
          .sin_family = AF_INET, .sin_addr = ReadControl<in_pktinfo>(*each).ipi_spec_dst};
    } else if (each->cmsg_level == IPPROTO_IPV6 && each->cmsg_type == IPV6_PKTINFO) {
      const auto info = ReadControl<in6_pktinfo>(*each);
      *reinterpret_cast<sockaddr_in6*>(datagram.recipient.get()) = {
          .sin6_family = AF_INET6,
          .sin6_addr = info.ipi6_addr,
          .sin6_scope_id = IN6_IS_ADDR_LINKLOCAL(&info.ipi6_addr) ? info.ipi6_ifindex : 0};
    }
  }
  return datagram;
}

// The time of day may have stepped before the datagram came or after. One of the two conversions is
// then right, and the later is never early.
LocalTime UdpSocket::ArrivalTime(const timespec& stamp) const {
  const auto wall = std::chrono::seconds(stamp.tv_sec) + std::chrono::nanoseconds(stamp.tv_nsec);
  const auto by = [&](const ClockPair& pair) {
    return pair.local + (wall - pair.wall.time_since_epoch());
  };
  const ClockPair now = ClockPair::Read();
  const LocalTime time = std::max(by(last_empty_), by(now));
  return time < last_empty_.local ? now.local : std::min(time, now.local);
}

}  // namespace temblor
