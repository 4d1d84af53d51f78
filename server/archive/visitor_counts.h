#pragma once

#include "server/log/reader.h"
#include "temblor/v1/archive.pb.h"

namespace temblor::server {

// See archive.proto.
absl::StatusOr<v1::VisitorCounts> CountVisitors(const LogReader& reader,
                                                const v1::CountVisitorsRequest& request,
                                                absl::Time now);

}  // namespace temblor::server
