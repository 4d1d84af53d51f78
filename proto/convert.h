// Between the API's messages and the engine's types.
#pragma once

#include "engine/scene/scene.h"
#include "engine/timeline/block.h"
#include "temblor/v1/timeline.pb.h"

namespace temblor {

// See Hello.protocol.
inline constexpr uint32_t kNodeProtocol = 2;

// The first carries the bytes of the scene's files, and the second only their hashes and sizes.
v1::SceneSource ToProtoWithFiles(const SceneSource& source);
v1::SceneSource ToProtoListingFiles(const SceneSource& source);
v1::Input ToProto(const TimedInput& input);
v1::Event ToProto(const Event& event);
v1::Block ToProto(const Block& block);

// A file that is only listed has no contents.
SceneSource FromProto(const v1::SceneSource& source);
Event FromProto(const v1::Event& event);
absl::StatusOr<TimedInput> FromProto(const v1::Input& input);
// Refuses a block that runs backwards, or whose inputs are out of order or outside it.
absl::StatusOr<Block> FromProto(const v1::Block& block);

}  // namespace temblor
