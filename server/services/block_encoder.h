#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <utility>

#include <grpcpp/support/byte_buffer.h>

#include "server/timeline/broadcast.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::server {

grpc::ByteBuffer ToBytes(const v1::ServerMessage& message);

// Serialises each recent block once, for all the nodes that take it in one form. Any thread may
// call it.
class BlockEncoder {
 public:
  using Rewrite = absl::StatusOr<Block> (*)(Block block, const std::shared_ptr<const Scene>& scene);

  // Without `rewrite`, blocks go as they are.
  explicit BlockEncoder(Rewrite rewrite = nullptr) : rewrite_(rewrite) {}

  absl::StatusOr<grpc::ByteBuffer> Encode(const OutgoingBlock& outgoing);

 private:
  const Rewrite rewrite_;
  std::mutex mutex_;
  std::deque<std::pair<OutgoingBlock, grpc::ByteBuffer>> recent_;  // The latest first.
};

}  // namespace temblor::server
