#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/synthesis/renderer.h"
#include "engine/timeline/engine_replica.h"
#include "server/log/cursor.h"

namespace temblor::server {

// Plays a logged session from any tick, one tick at a time. Where the state that it computes is not
// the logged one, it says so on standard error, and goes on from the logged one. One thread at a
// time may use it.
//
//   ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, id));
//   Renderer renderer(*player.scene(), channels);
//   RETURN_IF_ERROR(player.Seek(from, &renderer));
//   while (player.engine().now() < player.session().end) {
//     RETURN_IF_ERROR(player.Advance());
//     renderer.Render(player.engine().sound(), frames);
//   }
class SessionPlayer {
 public:
  // Stands at the session's first tick. A later engine revision's session is FailedPrecondition.
  // `adapt` may change the scene in what leaves the state as it is.
  using Adapter =
      std::function<absl::StatusOr<std::shared_ptr<const Scene>>(std::shared_ptr<const Scene>)>;
  static absl::StatusOr<SessionPlayer> Open(const LogReader& reader, int64_t session,
                                            const Adapter& adapt = nullptr);

  // As it was when opened.
  const SessionInfo& session() const { return session_; }
  const std::shared_ptr<const Scene>& scene() const { return scene_; }

  // Makes `tick`, which is at most session().end, the next to be computed. A new `renderer` is run
  // over the time before it, so that it goes on to give the samples of one that played throughout.
  absl::Status Seek(Tick tick, Renderer* renderer = nullptr);

  // Computes one tick, with `more` after the logged inputs. Gives OutOfRange where the log ends.
  absl::Status Advance(std::span<const Input> more = {});

  // `check` is asked before every tick, a seek's too, and an error ends the call that is at work.
  void SetInterruption(std::function<absl::Status()> check) { interruption_ = std::move(check); }
  // See EngineReplica. It holds until the next seek.
  void DetachRooms() { replica_.DetachRooms(); }

  const Engine& engine() const { return replica_.engine(); }
  // Those of the tick just computed.
  const std::vector<Input>& inputs() const { return replica_.inputs(); }
  // How often the computed state was not the logged one.
  int64_t mismatches() const { return mismatches_; }

  // For carrying on live from here.
  Engine TakeEngine() && { return std::move(replica_).TakeEngine(); }

 private:
  SessionPlayer(LogReader reader, SessionInfo session, std::shared_ptr<const Scene> scene);
  absl::Status GoToStateBefore(Tick tick);
  absl::Status GoTo(Tick tick);

  LogReader reader_;
  SessionInfo session_;
  std::shared_ptr<const Scene> scene_;
  LogCursor cursor_;
  EngineReplica replica_;
  std::function<absl::Status()> interruption_;
  int64_t mismatches_ = 0;
};

// Says on standard error that a session does not play as it was logged. `count` is from 1.
void ReportMismatch(int64_t session, int64_t count, string_view mismatch);

}  // namespace temblor::server
