#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "base/clock.h"
#include "clients/osc-bridge/destinations.h"
#include "clients/osc-bridge/inbound.h"
#include "clients/osc-bridge/parameters/echo_guard.h"
#include "proto/connection.h"
#include "temblor/v1/control.grpc.pb.h"

namespace temblor::osc {

// Does what OSC messages ask of a server. One thread at a time may use it.
class Steering {
 public:
  using ErrorHandler = std::function<void(const absl::Status&)>;

  // `destinations` and `guard` must outlive this.
  Steering(const std::shared_ptr<grpc::Channel>& channel, Endpoint server,
           Destinations& destinations, EchoGuard& guard, ErrorHandler on_error)
      : control_(v1::Control::NewStub(channel)),
        server_(std::move(server)),
        destinations_(destinations),
        guard_(guard),
        on_error_(std::move(on_error)) {}

  // In order. Parameters that follow one another change in the same tick, and a message that is
  // refused does not hold back the others.
  void Apply(std::span<const Packet> packets);

 private:
  template <typename CallRequest, typename Reply>
  absl::StatusOr<Reply> Call(grpc::Status (v1::Control::Stub::*method)(grpc::ClientContext*,
                                                                       const CallRequest&, Reply*),
                             const CallRequest& call_request);
  std::vector<Incoming> Open(std::span<const Packet> packets);
  absl::Status RefreshScene();
  absl::Status Take(const Incoming& incoming, std::vector<Request>& requests);
  void Set(std::span<const Request> assignments);
  absl::Status Do(const Request& request);
  absl::Status Answer(const Question& question);
  void Report(const absl::Status& status);

  const std::unique_ptr<v1::Control::Stub> control_;
  const Endpoint server_;
  Destinations& destinations_;
  EchoGuard& guard_;
  const ErrorHandler on_error_;
  v1::SceneDescription scene_;
  std::optional<LocalTime> described_at_;
};

}  // namespace temblor::osc
