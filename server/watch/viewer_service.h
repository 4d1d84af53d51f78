#pragma once

#include <filesystem>
#include <memory>

#include "base/clock.h"
#include "server/timeline/feed.h"

namespace grpc {
class Service;
}

namespace temblor::server {

// Each watcher runs an engine, and a thread of gRPC's.
inline constexpr int kMaxWatchers = 16;

// The Viewer service of watch.proto. A live watch ends once `open_live` gives Unavailable, and any
// watch when its call is cancelled, as by grpc::Server::Shutdown with a deadline.
std::unique_ptr<grpc::Service> MakeViewerService(FeedOpener open_live,
                                                 std::filesystem::path log_file,
                                                 Clock& clock = SystemClock());

}  // namespace temblor::server
