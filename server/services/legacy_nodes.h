#pragma once

#include <memory>
#include <mutex>

#include <grpcpp/support/byte_buffer.h>

#include "engine/scene/scene.h"
#include "server/services/block_encoder.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::server {

// A block as version 0.1.0 reads it. Its state has the positional layout, and an input of a later
// kind becomes the nearest that there was. Such a block claims a tick too many, so that the node
// takes the next block's state as after any break, and reports no mismatch.
absl::StatusOr<Block> LegacyBlock(Block block, const std::shared_ptr<const Scene>& scene);

// Encodes messages for nodes of version 0.1.0, whose Hello has protocol 0. Any thread
// may call any method.
class LegacyNodes {
 public:
  static bool Includes(const v1::Hello& hello);

  // A ServerMessage with `welcome`, to which it adds the scene and its files. Those are encoded
  // once, and the messages of all nodes share them. It fails as LegacySource does.
  absl::StatusOr<grpc::ByteBuffer> EncodeWelcome(const v1::Welcome& welcome,
                                                 const std::shared_ptr<const Scene>& scene);

  BlockEncoder& blocks() { return blocks_; }

 private:
  absl::StatusOr<grpc::Slice> EncodeScene(const std::shared_ptr<const Scene>& scene);

  BlockEncoder blocks_{LegacyBlock};
  std::mutex mutex_;
  std::weak_ptr<const Scene> scene_;  // The last that was encoded.
  grpc::Slice encoded_scene_;
};

}  // namespace temblor::server
