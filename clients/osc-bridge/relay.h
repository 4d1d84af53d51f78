#pragma once

#include <map>
#include <memory>
#include <optional>
#include <stop_token>

#include "clients/osc-bridge/destinations.h"
#include "clients/osc-bridge/outbound.h"
#include "clients/osc-bridge/query/query_server.h"
#include "proto/connection.h"
#include "temblor/v1/watch.grpc.pb.h"

namespace temblor::osc {

// Sends on what a server shows, each frame as its tick reaches the loudspeakers.
class Relay {
 public:
  // All but `channel` must outlive this.
  Relay(const std::shared_ptr<grpc::Channel>& channel, const BridgeOptions& options,
        Destinations& destinations, QueryServer& query, EchoGuard& guard)
      : viewer_(v1::Viewer::NewStub(channel)),
        options_(options),
        destinations_(destinations),
        query_(query),
        guard_(guard),
        mirror_(options.selection.most_items) {}

  // Outlasts any outage. Fails only if the options do not fit the first scene that it sees.
  absl::Status Run(std::stop_token stop);

 private:
  absl::Status Watch(const std::stop_token& stop);
  absl::Status ApplyScene(const v1::SceneDescription& scene);
  void Forward(const v1::WatchFrame& frame);
  void FeedBack(std::span<const SceneMirror::Row> changed);

  const std::unique_ptr<v1::Viewer::Stub> viewer_;
  const BridgeOptions& options_;
  Destinations& destinations_;
  QueryServer& query_;
  EchoGuard& guard_;
  SceneMirror mirror_;
  std::map<std::string, Feedback> feedback_;  // By the hosts of the destinations.
  std::optional<Outbound> outbound_;
  std::vector<std::string> wanted_;  // Empty until a scene says what there is.
  bool sending_ = false;
};

}  // namespace temblor::osc
