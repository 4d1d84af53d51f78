// The two ways in which a server plays a logged session.
#pragma once

#include <memory>

#include "server/installation/live_session.h"
#include "server/installation/options.h"
#include "server/timeline/replay_runner.h"
#include "server/timeline/timeline_switch.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

// For a server that only replays, with the rooms as they were.
absl::StatusOr<std::shared_ptr<ReplayRunner>> OpenReplay(const LogReader& reader,
                                                         const Options& options,
                                                         const Clock& clock);

// In place of the live session, with the rooms as they are. Gives the tick at which it starts.
absl::StatusOr<Tick> ReplayInRooms(const v1::StartReplayRequest& request, LiveSession& live,
                                   const std::filesystem::path& database, TimelineSwitch& timelines,
                                   const Clock& clock);

}  // namespace temblor::server
