// Between playback.proto's messages and the node's own types.
#pragma once

#include <vector>

#include "audio-node/options/node_options.h"
#include "audio-node/sound/report.h"
#include "audio-node/sound/timeline_stream.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::node {

// A message of a kind that this version does not know gives none.
absl::StatusOr<std::vector<Message>> Decode(const v1::ServerMessage& message,
                                            const NodeOptions& options);

absl::StatusOr<RoundTrip> Decode(const v1::TimeReply& reply, LocalTime sent, LocalTime received);

v1::NodeReport Encode(const Report& report);

}  // namespace temblor::node
