#include "server/installation/replay_start.h"

#include <algorithm>

#include "base/log.h"
#include "server/log/commit_wait.h"
#include "server/log/session_lookup.h"

namespace temblor::server {

absl::StatusOr<std::shared_ptr<ReplayRunner>> OpenReplay(const LogReader& reader,
                                                         const Options& options,
                                                         const Clock& clock) {
  ASSIGN_OR_RETURN(const SessionInfo session, FindSession(reader, options.replay->session));
  ASSIGN_OR_RETURN(const Tick from, FindMoment(reader, session, options.replay->from));
  return ReplayRunner::Open(reader, {session.id, from, options.lead}, clock);
}

absl::StatusOr<Tick> ReplayInRooms(const v1::StartReplayRequest& request, LiveSession& live,
                                   const std::filesystem::path& database, TimelineSwitch& timelines,
                                   const Clock& clock) {
  // The session to be replayed may be the one that is playing.
  CommitWithin(live.log()).IgnoreError();
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(database));
  ASSIGN_OR_RETURN(const SessionInfo session, reader.Session(request.session()));
  Tick from = TickAt(request.from_tick());
  if (!request.from().empty()) {
    ASSIGN_OR_RETURN(from, FindMoment(reader, session, request.from()));
  }
  const LiveRunner& beside = *live.runner();
  const auto interruption = [&] {
    return timelines.closed() ? absl::UnavailableError("the server is stopping") : absl::OkStatus();
  };
  ASSIGN_OR_RETURN(
      std::shared_ptr<ReplayRunner> replay,
      ReplayRunner::Open(
          reader, {session.id, from, beside.broadcast()->lead(), &beside, interruption}, clock));
  RETURN_IF_ERROR(timelines.StartReplay(std::move(replay), beside));
  from = std::max(from, session.first);
  Log("server", "the rooms hear session ", session.id, " from tick ", Count(from));
  return from;
}

}  // namespace temblor::server
