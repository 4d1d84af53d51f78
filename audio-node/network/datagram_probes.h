#pragma once

#include <optional>

#include "audio-node/time/server_clock.h"
#include "proto/udp_socket.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::node {

// Probes by UDP, where one that is lost delays nothing else.
class DatagramProbes {
 public:
  // How long a reply is waited for before the next probe. One that comes later still counts.
  static constexpr std::chrono::milliseconds kPatience{100};

  // `peer` is as gRPC writes it, such as "ipv4:192.0.2.1:7440": of a name's several addresses, the
  // one that is known to reach the server.
  static absl::StatusOr<DatagramProbes> Open(string_view peer, const v1::ProbeKey& key);

  // Gives the time of sending.
  LocalTime Send();
  // The next reply that is signed and not a replay, if one comes by `deadline`.
  std::optional<RoundTrip> Receive(LocalTime deadline);

 private:
  DatagramProbes(UdpSocket socket, v1::ProbeKey key)
      : socket_(std::move(socket)), key_(std::move(key)) {}

  std::optional<RoundTrip> Accept(const ReceivedDatagram& datagram);

  UdpSocket socket_;
  v1::ProbeKey key_;
  LocalTime last_sent_;
  LocalTime last_answered_;  // When that probe was sent.
};

}  // namespace temblor::node
