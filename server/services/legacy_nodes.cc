#include "server/services/legacy_nodes.h"

#include <utility>

#include "engine/timeline/engine.h"
#include "proto/convert.h"
#include "server/services/legacy_scene.h"

namespace temblor::server {
namespace {

absl::Status CannotFollow() {
  return absl::FailedPreconditionError(
      "a setting is in force that a node of Temblor 0.1.0 cannot follow, such as a hold or an "
      "instrument's mute; set that to `default`, or update the node");
}

// The nearest that 0.1.0 can do. It has no way to unset a value, but few models can hear that.
std::vector<Input> InOriginalKinds(Input input, const Scene& scene) {
  if (input.fades()) return {};
  if (input.kind == Input::Kind::kHold) input.kind = Input::Kind::kSet;
  if (input.is_original_kind()) return {std::move(input)};
  const absl::StatusOr<Resolved> found = Resolve(scene, input);
  if (!found.ok() || input.kind != Input::Kind::kReset) return {};
  const PartSpec& part = scene.part(found->target);
  Value unset = PartSettings(part).Unset(found->row);
  if (found->item)
    return {{Input::Kind::kSet, input.target, input.name, input.index, {unset.item(*found->item)}}};
  if (unset.is_default()) unset.source = Value::Source::kHand;
  return InputsFor(part, found->row, unset);
}

}  // namespace

absl::StatusOr<Block> LegacyBlock(Block block, const std::shared_ptr<const Scene>& scene) {
  bool approximate = false;
  for (TimedInput& timed : std::exchange(block.inputs, {})) {
    // The node would pass over it, and play on as if nobody had set it.
    if (SetsLaterParameter(*scene, timed.input)) return CannotFollow();
    approximate = approximate || !timed.input.is_original_kind();
    for (Input& input : InOriginalKinds(std::move(timed.input), *scene))
      block.inputs.push_back({timed.tick, std::move(input)});
  }
  if (block.state) {
    ASSIGN_OR_RETURN(const Engine engine, Engine::Restore(scene, *block.state));
    block.state = engine.SavePositional();
    if (!block.state) return CannotFollow();
    // Such a node follows a fade in steps, from one state to the next.
    for (int part = 0; part < scene->parts(); ++part)
      approximate = approximate || !engine.part(part).fades().running().empty();
  }
  if (approximate) block.end += Ticks(1);
  return block;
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
