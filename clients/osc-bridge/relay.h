#pragma once

#include <memory>
#include <optional>
#include <stop_token>

#include "clients/osc-bridge/destinations.h"
#include "clients/osc-bridge/outbound.h"
#include "proto/connection.h"
#include "temblor/v1/watch.grpc.pb.h"

namespace temblor::osc {

// Sends on what a server shows, each frame as its tick reaches the loudspeakers.
class Relay {
 public:
  // `options` and `destinations` must outlive this.
  Relay(const std::shared_ptr<grpc::Channel>& channel, const BridgeOptions& options,
        Destinations& destinations)
      : viewer_(v1::Viewer::NewStub(channel)), options_(options), destinations_(destinations) {}

  // Outlasts any outage. Fails only if the options do not fit the first scene that it sees.
  absl::Status Run(std::stop_token stop);

 private:
  absl::Status Watch(const std::stop_token& stop);
  absl::Status ApplyScene(const v1::SceneDescription& scene);
  void Forward(const v1::WatchFrame& frame);

  const std::unique_ptr<v1::Viewer::Stub> viewer_;
  const BridgeOptions& options_;
  Destinations& destinations_;
  std::optional<Outbound> outbound_;
  std::vector<std::string> wanted_;  // Empty until a scene says what there is.
  bool sending_ = false;
};

}  // namespace temblor::osc
