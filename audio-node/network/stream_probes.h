#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>

#include "audio-node/time/server_clock.h"
#include "temblor/v1/playback.grpc.pb.h"

namespace temblor::node {

// Probes through one ProbeTime call, which gets wherever the Join call does.
class StreamProbes {
 public:
  StreamProbes(v1::Playback::Stub& stub, const std::stop_token& stop);
  ~StreamProbes();

  // Waits for the reply. Gives nothing once the call has failed, or at `stop`.
  std::optional<RoundTrip> Probe();

 private:
  grpc::ClientContext context_;
  const std::stop_callback<std::function<void()>> cancel_;
  const std::unique_ptr<grpc::ClientReaderWriter<v1::TimeProbe, v1::TimeReply>> stream_;
};

}  // namespace temblor::node
