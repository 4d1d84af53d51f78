#pragma once

#include <functional>
#include <memory>
#include <string>

#include <google/protobuf/message.h>
#include <grpcpp/generic/generic_stub.h>

#include "engine/core/status.h"

namespace temblor::server {

// The way to our own gRPC services, for one HTTP client that has been let in.
struct Bridge {
  std::shared_ptr<grpc::Channel> channel;
  std::string caller;  // As inputs are to be logged.
  std::string token;   // Empty if none was needed.
  // Is asked before each reply, and now and then while there is none. An error ends the call.
  std::function<absl::Status()> still_allowed;
};

// A call with one request and any number of replies. The service waits until each reply is taken.
// One thread at a time may use it.
class BridgedCall {
 public:
  // `route` is such as "/temblor.v1.Control/Set".
  BridgedCall(Bridge bridge, std::string route, const google::protobuf::Message& request);
  BridgedCall(const BridgedCall&) = delete;
  BridgedCall& operator=(const BridgedCall&) = delete;
  ~BridgedCall();

  // False after the last reply. Not to be called again after that, or after an error.
  absl::StatusOr<bool> Next(google::protobuf::Message& reply);

 private:
  // Waits for the operation that was started last, and tells whether it succeeded.
  bool Await();
  void Consult();
  absl::Status Finish();

  const Bridge bridge_;
  const std::string route_;
  absl::Status refusal_;
  grpc::ClientContext context_;
  grpc::CompletionQueue queue_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> stream_;
  bool finished_ = false;
};

}  // namespace temblor::server
