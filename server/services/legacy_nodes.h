#pragma once

#include <memory>
#include <mutex>

#include <grpcpp/support/byte_buffer.h>

#include "engine/scene/scene.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::server {

// All that is special about serving nodes of version 0.1.0, whose Hello has protocol 0. Any thread
// may call any method.
class LegacyNodes {
 public:
  static bool Includes(const v1::Hello& hello);
  // FailedPrecondition, with a word to update the node, for a scene that it could not play.
  static absl::Status CheckScene(const Scene& scene);

  // A ServerMessage with `welcome`, to which it adds the scene and its files. Those are encoded
  // once, and the messages of all nodes share them.
  absl::StatusOr<grpc::ByteBuffer> EncodeWelcome(const v1::Welcome& welcome,
                                                 const std::shared_ptr<const Scene>& scene);

 private:
  grpc::Slice EncodeScene(const std::shared_ptr<const Scene>& scene);

  std::mutex mutex_;
  std::weak_ptr<const Scene> scene_;  // The last that was encoded.
  grpc::Slice encoded_scene_;
};

}  // namespace temblor::server
