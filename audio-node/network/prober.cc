#include "audio-node/network/prober.h"

#include <utility>

#include "audio-node/network/stream_probes.h"
#include "base/log.h"

namespace temblor::node {
namespace {

constexpr std::chrono::milliseconds kCallAgainAfter{500};

}  // namespace

void Prober::Run(string_view peer, const v1::ProbeKey& key, const std::stop_token& stop) {
  absl::StatusOr<DatagramProbes> datagrams = DatagramProbes::Open(peer, key);
  if (!datagrams.ok()) LogFallback(datagrams.status().message());
  fallback_ = {};
  while (!stop.stop_requested()) {
    ProbeByStream(datagrams.ok() ? &*datagrams : nullptr, stop);
    if (fallback_.by_datagram()) {
      ProbeByDatagram(*datagrams, stop);
    } else {
      SystemClock().SleepFor(kCallAgainAfter, stop);
    }
  }
}

// A trial goes out only while the stream is answered, so a dead link does not pass for a firewall.
void Prober::ProbeByStream(DatagramProbes* datagrams, const std::stop_token& stop) {
  StreamProbes stream(stub_, stop);
  do {
    if (datagrams != nullptr && fallback_.TrialIsDue(SystemClock().Now())) {
      fallback_.NoteSent(datagrams->Send());
    }
    const std::optional<RoundTrip> trip = stream.Probe();
    if (!trip) return;
    Add(*trip);
    if (datagrams != nullptr && datagrams->Receive(trip->received)) return fallback_.NoteAnswered();
    if (fallback_.blocked()) LogFallback("none is answered. Let UDP through to the server's port");
  } while (SystemClock().SleepFor(server_clock_.Pause(), stop));
}

// One at a time, since a probe that follows another closely would queue behind it.
void Prober::ProbeByDatagram(DatagramProbes& datagrams, const std::stop_token& stop) {
  if (std::exchange(fallback_logged_, false)) Log("node", "probing the clock by UDP again");
  by_datagram_ = true;
  while (fallback_.by_datagram() && !stop.stop_requested()) {
    const LocalTime sent = datagrams.Send();
    fallback_.NoteSent(sent);
    bool answered = false;
    while (const auto trip = datagrams.Receive(sent + DatagramProbes::kPatience)) {
      answered = true;
      Add(*trip);
      if (trip->sent == sent) break;
    }
    if (!answered) continue;
    fallback_.NoteAnswered();
    SystemClock().SleepFor(server_clock_.Pause(), stop);
  }
  by_datagram_ = false;
}

void Prober::Add(const RoundTrip& trip) {
  if (std::optional<ClockFix> fix = server_clock_.Add(trip)) {
    fix_ = fix;
    mailbox_.Post(*std::move(fix));
  }
}

void Prober::LogFallback(string_view cause) {
  if (std::exchange(fallback_logged_, true)) return;
  Log("node", "probing the clock over TCP, which is less exact on Wi-Fi than datagrams: ", cause);
}

}  // namespace temblor::node
