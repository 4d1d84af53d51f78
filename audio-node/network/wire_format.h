// Between playback.proto's messages and the node's own types.
#pragma once

#include <optional>

#include "audio-node/options/node_options.h"
#include "audio-node/sound/report.h"
#include "audio-node/sound/timeline_stream.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::node {

// A Welcome takes two steps, between which the files that are only listed get their contents.
absl::StatusOr<SceneSource> DecodeSource(const v1::Welcome& message);
absl::StatusOr<Welcome> Decode(const v1::Welcome& message, SceneSource source,
                               const NodeOptions& options);

Trim Decode(const v1::Trim& trim);

// Any other message. One of a kind that this version does not know gives nothing.
absl::StatusOr<std::optional<Message>> Decode(const v1::ServerMessage& message);

absl::StatusOr<RoundTrip> Decode(const v1::TimeReply& reply, LocalTime sent, LocalTime received);

v1::NodeReport Encode(const Report& report);

}  // namespace temblor::node
