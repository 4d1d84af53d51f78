#pragma once

#include <memory>

#include "base/clock.h"
#include "server/log/reader.h"
#include "server/timeline/feed.h"

namespace temblor::server {

// A span of a logged session as a feed of its own. It has no gaps, and its time starts to run once
// the reader has reached the span. `clock` must outlive it.
absl::StatusOr<std::unique_ptr<Feed>> OpenLogFeed(const LogReader& reader,
                                                  const SessionInfo& session, TickSpan span,
                                                  const Clock& clock);

}  // namespace temblor::server
