#pragma once

#include "server/archive/short_reads.h"
#include "temblor/v1/archive.pb.h"

namespace temblor::server {

// See archive.proto.
absl::StatusOr<v1::Highlights> FindHighlights(const LogReader& reader,
                                              const v1::FindHighlightsRequest& request,
                                              absl::Time now,
                                              const Interruption& go_on = absl::OkStatus);

}  // namespace temblor::server
