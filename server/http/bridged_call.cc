#include "server/http/bridged_call.h"

#include <grpcpp/channel.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include "server/services/caller.h"

namespace temblor::server {

BridgedCall::BridgedCall(Bridge bridge, std::string route, const google::protobuf::Message& request)
    : bridge_(std::move(bridge)), route_(std::move(route)) {
  context_.AddMetadata(kBridgedCallerKey, bridge_.caller);
  if (!bridge_.token.empty()) context_.AddMetadata("authorization", "Bearer " + bridge_.token);
  stream_ = grpc::GenericStub(bridge_.channel).PrepareCall(&context_, route_, &queue_);
  stream_->StartCall(this);
  if (!Await()) return;
  const grpc::Slice bytes(request.SerializeAsString());
  stream_->WriteLast(grpc::ByteBuffer(&bytes, 1), {}, this);
  Await();
}

BridgedCall::~BridgedCall() {
  if (!finished_) {
    context_.TryCancel();
    Finish().IgnoreError();
  }
  queue_.Shutdown();
  void* tag = nullptr;
  for (bool ok = false; queue_.Next(&tag, &ok);) continue;
}

void BridgedCall::Consult() {
  if (!refusal_.ok()) return;
  refusal_ = bridge_.still_allowed();
  if (!refusal_.ok()) context_.TryCancel();
}

bool BridgedCall::Await() {
  const gpr_timespec pause = gpr_time_from_millis(100, GPR_TIMESPAN);
  void* tag = nullptr;
  bool ok = false;
  while (queue_.AsyncNext(&tag, &ok, gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC), pause)) ==
         grpc::CompletionQueue::TIMEOUT) {
    Consult();
  }
  return ok;
}

absl::Status BridgedCall::Finish() {
  finished_ = true;
  grpc::Status status;
  stream_->Finish(&status, this);
  Await();
  RETURN_IF_ERROR(refusal_);
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

absl::StatusOr<bool> BridgedCall::Next(google::protobuf::Message& reply) {
  Consult();
  grpc::ByteBuffer bytes;
  stream_->Read(&bytes, this);
  if (!Await() || !refusal_.ok()) {
    RETURN_IF_ERROR(Finish());
    return false;
  }
  if (grpc::SerializationTraits<google::protobuf::Message>::Deserialize(&bytes, &reply).ok()) {
    return true;
  }
  return absl::InternalError("the service's reply is not valid");
}

}  // namespace temblor::server
