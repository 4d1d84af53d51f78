#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/synthesis/renderer.h"
#include "engine/timeline/engine.h"
#include "server/log/cursor.h"

namespace temblor::server {

// Plays a logged session from any tick, one tick at a time. One thread at a time may use it.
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
  // Stands at the session's first tick. Another engine revision's session is FailedPrecondition.
  static absl::StatusOr<SessionPlayer> Open(const LogReader& reader, int64_t session);

  // As it was when opened.
  const SessionInfo& session() const { return session_; }
  const std::shared_ptr<const Scene>& scene() const { return engine_.shared_scene(); }

  // Makes `tick`, which is at most session().end, the next to be computed. A new `renderer` is run
  // over the time before it, so that it goes on to give the samples of one that played throughout.
  absl::Status Seek(Tick tick, Renderer* renderer = nullptr);

  // Computes one tick. Gives OutOfRange where the log ends.
  absl::Status Advance();

  const Engine& engine() const { return engine_; }
  // Those of the tick just computed.
  const std::vector<Input>& inputs() const { return inputs_; }
  // For carrying on live from here.
  Engine TakeEngine() && { return std::move(engine_); }

 private:
  SessionPlayer(LogReader reader, SessionInfo session, Engine engine);

  absl::Status GoToStateBefore(Tick tick);
  absl::Status GoTo(Tick tick);
  absl::Status ReadBlock();

  LogReader reader_;
  SessionInfo session_;
  Engine engine_;
  LogCursor cursor_;
  Block block_;
  std::vector<Input> inputs_;
};

}  // namespace temblor::server
