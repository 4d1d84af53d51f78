#include "audio-node/network/datagram_probes.h"

#include <absl/strings/str_replace.h>
#include <poll.h>

#include "audio-node/network/wire_format.h"
#include "proto/probe_datagram.h"

namespace temblor::node {

absl::StatusOr<DatagramProbes> DatagramProbes::Open(string_view peer, const v1::ProbeKey& key) {
  if (key.secret().empty()) return absl::UnimplementedError("the server is too old to take them");
  const std::string text = absl::StrReplaceAll(peer.substr(peer.find(':') + 1),
                                               {{"%5B", "["}, {"%5D", "]"}, {"%25", "%"}});
  ASSIGN_OR_RETURN(const HostPort numeric, ParseHostPort(text));
  ASSIGN_OR_RETURN(const SocketAddress address, SocketAddress::Resolve(numeric));
  ASSIGN_OR_RETURN(UdpSocket socket, UdpSocket::Connect(address));
  return DatagramProbes(std::move(socket), key);
}

LocalTime DatagramProbes::Send() {
  last_sent_ = SystemClock().Now();
  socket_.Send(SignProbe(std::chrono::nanoseconds(last_sent_.time_since_epoch()).count(), key_));
  return last_sent_;
}

std::optional<RoundTrip> DatagramProbes::Receive(LocalTime deadline) {
  while (true) {
    const std::optional<ReceivedDatagram> datagram = socket_.Receive();
    if (std::optional<RoundTrip> trip = datagram ? Accept(*datagram) : std::nullopt) return trip;
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - SystemClock().Now());
    if (left.count() <= 0) return std::nullopt;
    pollfd watched{socket_.descriptor(), POLLIN};
    if (!datagram) poll(&watched, 1, static_cast<int>(left.count()));
  }
}

std::optional<RoundTrip> DatagramProbes::Accept(const ReceivedDatagram& datagram) {
  const std::optional<v1::TimeReply> reply = VerifyReply(datagram.bytes, key_);
  if (!reply) return std::nullopt;
  const LocalTime sent{std::chrono::nanoseconds(reply->sent_ns())};
  if (sent <= last_answered_ || sent > last_sent_) return std::nullopt;
  absl::StatusOr<RoundTrip> trip = Decode(*reply, sent, datagram.time);
  if (!trip.ok()) return std::nullopt;
  last_answered_ = sent;
  return *std::move(trip);
}

}  // namespace temblor::node
