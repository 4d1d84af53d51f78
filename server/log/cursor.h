#pragma once

#include <optional>

#include "server/log/logged_scenes.h"

namespace temblor::server {

// A logged session as successive blocks, each of at most `longest`.
class LogCursor {
 public:
  // The first block has the last state at or before `from`, or else the session's first.
  LogCursor(LogReader reader, int64_t session, Tick from, Ticks longest = Ticks(kTickRate))
      : reader_(std::move(reader)), session_(session), from_(from), longest_(longest) {}

  // From now on each block with a state also has its scene.
  void GiveScenes(std::shared_ptr<LoggedScenes> scenes) { scenes_ = std::move(scenes); }

  // Gives nothing where the log ends. If the session is still playing, a later call may give more.
  absl::StatusOr<std::optional<Block>> Next();

 private:
  absl::StatusOr<Tick> FindStart(const SessionInfo& session) const;
  absl::Status Fill(Block& block) const;

  LogReader reader_;
  int64_t session_;
  Tick from_;
  Ticks longest_;
  std::shared_ptr<LoggedScenes> scenes_;
  std::optional<Tick> next_;
};

}  // namespace temblor::server
