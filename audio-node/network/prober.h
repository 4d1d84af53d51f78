#pragma once

#include <atomic>
#include <optional>
#include <stop_token>

#include "audio-node/network/datagram_probes.h"
#include "audio-node/network/mailbox.h"
#include "audio-node/network/probe_fallback.h"
#include "temblor/v1/playback.grpc.pb.h"

namespace temblor::node {

// Probes the server's clock and posts the fixes: by datagram where that works, and else through
// the stream. What it has learnt of the clock lasts from one Join call to the next.
class Prober {
 public:
  Prober(v1::Playback::Stub& stub, Mailbox& mailbox) : stub_(stub), mailbox_(mailbox) {}

  // For the length of one Join call, with that call's peer and key.
  void Run(string_view peer, const v1::ProbeKey& key, const std::stop_token& stop);

  // The latest. Not to be read during Run.
  const std::optional<ClockFix>& fix() const { return fix_; }
  // Any thread may ask.
  bool by_datagram() const { return by_datagram_; }

 private:
  // Each returns when it is the other's turn. The first also returns if its call fails.
  void ProbeByStream(DatagramProbes* datagrams, const std::stop_token& stop);
  void ProbeByDatagram(DatagramProbes& datagrams, const std::stop_token& stop);
  void Add(const RoundTrip& trip);
  void LogFallback(string_view cause);

  v1::Playback::Stub& stub_;
  Mailbox& mailbox_;
  ServerClock server_clock_;
  std::optional<ClockFix> fix_;
  ProbeFallback fallback_;
  bool fallback_logged_ = false;
  std::atomic<bool> by_datagram_ = false;
};

}  // namespace temblor::node
