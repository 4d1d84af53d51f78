#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/synthesis/crossfading_renderer.h"
#include "server/log/cursor.h"

namespace temblor::server {

// Plays a logged session from any tick, one tick at a time. Where the state that it computes is not
// the logged one, it says so on standard error, and goes on from the logged one. One thread at a
// time may use it.
//
//   ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, id));
//   ASSIGN_OR_RETURN(const auto scene, player.SceneAt(from));
//   CrossfadingRenderer renderer(scene, channels);
//   RETURN_IF_ERROR(player.Seek(from, &renderer));
//   while (player.engine().now() < player.session().end) {
//     RETURN_IF_ERROR(player.Advance());
//     Write(renderer.Render(player.replica()));
//   }
class SessionPlayer {
 public:
  // Stands at the session's first tick. A later engine revision's session is FailedPrecondition.
  static absl::StatusOr<SessionPlayer> Open(const LogReader& reader, int64_t session,
                                            LoggedScenes::Adapter adapt = nullptr);

  // As it was when opened.
  const SessionInfo& session() const { return session_; }
  // The one that it has reached, and any other.
  const std::shared_ptr<const Scene>& scene() const { return engine().shared_scene(); }
  absl::StatusOr<std::shared_ptr<const Scene>> SceneAt(Tick tick) { return scenes_->At(tick); }

  // Makes `tick`, which is at most session().end, the next to be computed. A new `renderer` is run
  // over the time before it, so that it goes on to give the samples of one that played throughout.
  absl::Status Seek(Tick tick, CrossfadingRenderer* renderer = nullptr);

  // Computes one tick, with `more` after the logged inputs. Gives OutOfRange where the log ends.
  absl::Status Advance(std::span<const Input> more = {});

  // `check` is asked before every tick, a seek's too, and an error ends the call that is at work.
  void SetInterruption(std::function<absl::Status()> check) { interruption_ = std::move(check); }
  // See EngineReplica. It holds until the next seek.
  void DetachRooms() { replica_.DetachRooms(); }

  // See EngineReplica. The first reads as much of the log as it needs.
  absl::StatusOr<bool> AtEdit();
  void EnterEdit() { replica_.EnterEdit(); }

  const EngineReplica& replica() const { return replica_; }
  const Engine& engine() const { return replica_.engine(); }
  // Those of the tick just computed.
  const std::vector<Input>& inputs() const { return replica_.inputs(); }
  // How often the computed state was not the logged one.
  int64_t mismatches() const { return mismatches_; }

  // For carrying on live from here.
  Engine TakeEngine() && { return std::move(replica_).TakeEngine(); }

 private:
  SessionPlayer(LogReader reader, SessionInfo session, LoggedScenes::Adapter adapt);
  absl::Status ReadNextTick();
  absl::Status GoToStateBefore(Tick tick);
  absl::Status GoTo(Tick tick);

  LogReader reader_;
  SessionInfo session_;
  std::shared_ptr<LoggedScenes> scenes_;
  LogCursor cursor_;
  EngineReplica replica_;
  std::function<absl::Status()> interruption_;
  int64_t mismatches_ = 0;
};

// Says on standard error that a session does not play as it was logged. `count` is from 1.
void ReportMismatch(int64_t session, int64_t count, string_view mismatch);

}  // namespace temblor::server
