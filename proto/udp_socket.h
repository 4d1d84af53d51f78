#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "base/clock.h"
#include "proto/socket_address.h"

namespace temblor {

struct ReceivedDatagram {
  std::string bytes;
  // When the kernel took it in, however long this process slept on. It may be late, never early.
  LocalTime time;
  SocketAddress sender;
  SocketAddress recipient;  // Which of this computer's addresses it was sent to.
};

// A UDP socket for probes of the clock, which knows when each datagram arrived. It never blocks,
// and a datagram that cannot be sent is lost like any other. For one thread at a time.
class UdpSocket {
 public:
  // An IPv6 address, the wildcard too, takes IPv6 only. Fails with AlreadyExists if it is in use.
  static absl::StatusOr<UdpSocket> Bind(const SocketAddress& address);
  // Sends to `peer`, and hears nobody else.
  static absl::StatusOr<UdpSocket> Connect(const SocketAddress& peer);
  UdpSocket(UdpSocket&& other) noexcept;
  UdpSocket& operator=(UdpSocket&&) = delete;
  ~UdpSocket();

  int descriptor() const { return descriptor_; }

  void Send(string_view bytes) const;
  // From the address that `request` was sent to, which the route back might not choose.
  void Reply(const ReceivedDatagram& request, string_view bytes) const;
  // Nothing if none is waiting. One that is longer than any probe is cut short.
  std::optional<ReceivedDatagram> Receive();

 private:
  // The kernel stamps datagrams with the time of day, which has to be converted.
  struct ClockPair {
    static ClockPair Read();
    std::chrono::system_clock::time_point wall;
    LocalTime local;
  };

  explicit UdpSocket(int family);
  LocalTime ArrivalTime(const timespec& stamp) const;

  int descriptor_;
  ClockPair last_empty_ = ClockPair::Read();  // Whatever is waiting arrived after this.
};

}  // namespace temblor
