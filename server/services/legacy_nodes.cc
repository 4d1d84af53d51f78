#include "server/services/legacy_nodes.h"

#include <algorithm>

#include "engine/timeline/engine.h"
#include "proto/convert.h"
#include "server/services/legacy_scene.h"

namespace temblor::server {

absl::StatusOr<Block> LegacyBlock(Block block, const std::shared_ptr<const Scene>& scene) {
  const auto later =
      std::find_if(block.inputs.begin(), block.inputs.end(),
                   [](const TimedInput& timed) { return !timed.input.is_original_kind(); });
  if (later != block.inputs.end()) block.end = later->tick;
  std::erase_if(block.inputs, [&](const TimedInput& timed) { return timed.tick >= block.end; });
  if (!block.state) return block;
  ASSIGN_OR_RETURN(const Engine engine, Engine::Restore(scene, *block.state));
  block.state = engine.SavePositional();
  if (block.state) return block;
  return absl::FailedPreconditionError(
      "a parameter is set that a node of Temblor 0.1.0 lacks; update the node");
}

bool LegacyNodes::Includes(const v1::Hello& hello) { return hello.protocol() < kNodeProtocol; }

// Protobuf reads two messages in a row as one, with the fields of both.
absl::StatusOr<grpc::ByteBuffer> LegacyNodes::EncodeWelcome(
    const v1::Welcome& welcome, const std::shared_ptr<const Scene>& scene) {
  ASSIGN_OR_RETURN(const grpc::Slice encoded_scene, EncodeScene(scene));
  v1::ServerMessage message;
  *message.mutable_welcome() = welcome;
  const grpc::Slice slices[] = {grpc::Slice(message.SerializeAsString()), encoded_scene};
  return grpc::ByteBuffer(slices, std::size(slices));
}

absl::StatusOr<grpc::Slice> LegacyNodes::EncodeScene(const std::shared_ptr<const Scene>& scene) {
  const std::lock_guard lock(mutex_);
  if (scene_.lock() == scene) return encoded_scene_;
  ASSIGN_OR_RETURN(const SceneSource source, LegacySource(*scene, LegacyReader::kNode));
  v1::ServerMessage message;
  *message.mutable_welcome()->mutable_scene() = ToProtoWithFiles(source);
  scene_ = scene;
  encoded_scene_ = grpc::Slice(message.SerializeAsString());
  return encoded_scene_;
}

}  // namespace temblor::server
