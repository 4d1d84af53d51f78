#pragma once

#include "proto/connection.h"

namespace temblor::server {

// Turns a result into a unary call's reply and status.
template <typename Reply>
grpc::Status Respond(absl::StatusOr<Reply> result, Reply* reply) {
  if (!result.ok()) return ToGrpc(result.status());
  *reply = *std::move(result);
  return grpc::Status::OK;
}

}  // namespace temblor::server
