// gRPC's settings for both ends of a connection, side by side because they must agree.
#pragma once

#include <chrono>
#include <memory>

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>
#include <grpcpp/support/status.h>

#include "proto/endpoint.h"

namespace grpc {
class ServerBuilder;
}

namespace temblor {

// A channel of its own that notices a dead link within 5 s, retries about once a second however
// long the outage, and ignores proxies. It connects when first used.
absl::StatusOr<std::shared_ptr<grpc::Channel>> Connect(const Endpoint& server);

// The server's side of the same, which also refuses a port that is in use.
void ConfigureServer(grpc::ServerBuilder& builder);

void SetTimeout(grpc::ClientContext& context, std::chrono::milliseconds timeout);

grpc::Status ToGrpc(const absl::Status& status);
// Says in plain words when `server` could not be reached.
absl::Status FromGrpc(const grpc::Status& status, const Endpoint& server);

}  // namespace temblor
