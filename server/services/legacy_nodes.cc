#include "server/services/legacy_nodes.h"

#include "proto/convert.h"

namespace temblor::server {
namespace {

constexpr size_t kLegacyAssetBytes = 16 << 20;  // With their names.

}  // namespace

bool LegacyNodes::Includes(const v1::Hello& hello) { return hello.protocol() < kNodeProtocol; }

absl::Status LegacyNodes::CheckScene(const Scene& scene) {
  size_t bytes = 0;
  for (const auto& [name, asset] : scene.source.assets) bytes += name.size() + asset.size;
  if (bytes <= kLegacyAssetBytes) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("the scene has more than ", kLegacyAssetBytes >> 20,
                   " MiB of files, which a node of Temblor 0.1.0 cannot take; update the node"));
}

// Protobuf reads two messages in a row as one, with the fields of both.
absl::StatusOr<grpc::ByteBuffer> LegacyNodes::EncodeWelcome(
    const v1::Welcome& welcome, const std::shared_ptr<const Scene>& scene) {
  RETURN_IF_ERROR(CheckScene(*scene));
  v1::ServerMessage message;
  *message.mutable_welcome() = welcome;
  const grpc::Slice slices[] = {grpc::Slice(message.SerializeAsString()), EncodeScene(scene)};
  return grpc::ByteBuffer(slices, std::size(slices));
}

grpc::Slice LegacyNodes::EncodeScene(const std::shared_ptr<const Scene>& scene) {
  const std::lock_guard lock(mutex_);
  if (scene_.lock() == scene) return encoded_scene_;
  v1::ServerMessage message;
  *message.mutable_welcome()->mutable_scene() = ToProtoWithFiles(scene->source);
  scene_ = scene;
  encoded_scene_ = grpc::Slice(message.SerializeAsString());
  return encoded_scene_;
}

}  // namespace temblor::server
