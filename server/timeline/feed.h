#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "engine/scene/scene.h"
#include "engine/timeline/block.h"

namespace temblor::server {

// Which timeline a feed carries; see SessionRef in timeline.proto.
struct FeedInfo {
  int64_t session = 0;
  std::string timeline;
  bool replay = false;
  std::shared_ptr<const Scene> scene;  // As it was then. Blocks bring any other.
};

// The blocks of one timeline as they are made, for one reader on one thread.
class Feed {
 public:
  virtual ~Feed() = default;

  virtual const FeedInfo& info() const = 0;
  // The time on the timeline that is sounding now.
  virtual TimelineTime Now() const = 0;

  // Waits for the next block. The first has a state from a little before Now, and so has the one
  // after a gap, which a slow reader meets. Gives OutOfRange when the timeline has ended or the
  // rooms have moved to another, and Cancelled on a stop.
  virtual absl::StatusOr<Block> Next(std::stop_token stop) = 0;
};

// Opens a feed of what the rooms hear now. Any thread may call it. Gives Unavailable once the
// server is stopping.
using FeedOpener = std::function<absl::StatusOr<std::unique_ptr<Feed>>()>;

}  // namespace temblor::server
