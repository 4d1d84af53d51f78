#include "audio-node/network/stream_probes.h"

#include "audio-node/network/wire_format.h"

namespace temblor::node {

StreamProbes::StreamProbes(v1::Playback::Stub& stub, const std::stop_token& stop)
    : cancel_(stop, [this] { context_.TryCancel(); }), stream_(stub.ProbeTime(&context_)) {}

StreamProbes::~StreamProbes() {
  context_.TryCancel();
  stream_->Finish();
}

std::optional<RoundTrip> StreamProbes::Probe() {
  v1::TimeProbe probe;
  v1::TimeReply reply;
  const LocalTime sent = SystemClock().Now();
  probe.set_sent_ns(std::chrono::nanoseconds(sent.time_since_epoch()).count());
  if (!stream_->Write(probe) || !stream_->Read(&reply)) return std::nullopt;
  absl::StatusOr<RoundTrip> trip = Decode(reply, sent, SystemClock().Now());
  if (!trip.ok()) return std::nullopt;
  return *std::move(trip);
}

}  // namespace temblor::node
