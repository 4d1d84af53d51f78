#include "server/services/block_encoder.h"

#include "proto/convert.h"

namespace temblor::server {
namespace {

constexpr size_t kEncodedBlocks = 8;

}  // namespace

grpc::ByteBuffer ToBytes(const v1::ServerMessage& message) {
  const grpc::Slice slice(message.SerializeAsString());
  return {&slice, 1};
}

absl::StatusOr<grpc::ByteBuffer> BlockEncoder::Encode(const OutgoingBlock& outgoing) {
  const std::lock_guard lock(mutex_);
  for (const auto& [known, bytes] : recent_) {
    if (known.block == outgoing.block && known.with_state == outgoing.with_state) return bytes;
  }
  Block block = outgoing.Copy();
  if (rewrite_ != nullptr) {
    ASSIGN_OR_RETURN(block, rewrite_(std::move(block), outgoing.block->scene));
  }
  v1::ServerMessage message;
  *message.mutable_block() = ToProto(block);
  if (recent_.size() == kEncodedBlocks) recent_.pop_back();
  return recent_.emplace_front(outgoing, ToBytes(message)).second;
}

}  // namespace temblor::server
