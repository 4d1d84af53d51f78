#pragma once

#include <memory>

#include "proto/endpoint.h"

namespace grpc {
class Channel;
}

namespace temblor::server {

class Authorizer;
class Installation;

// Every service of the API, with health checking and reflection.
class GrpcServer {
 public:
  // `authorizer` and `installation` must outlive the server.
  static absl::StatusOr<std::unique_ptr<GrpcServer>> Start(HostPort address, Authorizer& authorizer,
                                                           Installation& installation);
  // Lets the nodes take their last messages, and then cancels every call.
  virtual ~GrpcServer() = default;

  // With the port that was taken.
  virtual const HostPort& address() const = 0;
  // Reaches the same services without a socket.
  virtual std::shared_ptr<grpc::Channel> LocalChannel() = 0;
};

}  // namespace temblor::server
