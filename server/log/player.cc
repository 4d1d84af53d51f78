#include "server/log/player.h"

namespace temblor::server {

absl::StatusOr<SessionPlayer> SessionPlayer::Open(const LogReader& reader, int64_t session) {
  ASSIGN_OR_RETURN(const SessionInfo info, reader.Session(session));
  ASSIGN_OR_RETURN(auto scene, reader.PlayableScene(info));
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(std::move(scene)));
  SessionPlayer player(reader, info, std::move(engine));
  RETURN_IF_ERROR(player.GoTo(info.first));
  return player;
}

SessionPlayer::SessionPlayer(LogReader reader, SessionInfo session, Engine engine)
    : reader_(std::move(reader)),
      session_(std::move(session)),
      engine_(std::move(engine)),
      cursor_(reader_, session_.id, session_.first) {}

absl::Status SessionPlayer::Seek(Tick tick, Renderer* renderer) {
  if (tick < session_.first || tick > session_.end) {
    return Invalid("tick ", Count(tick), " is outside session ", session_.id, ", which runs from ",
                   Count(session_.first), " to ", Count(session_.end));
  }
  if (renderer == nullptr) return GoTo(tick);

  // A reverb asks for a longer run-up. The last logged state usually tells, but one that was
  // switched on since shows only on the way.
  RETURN_IF_ERROR(GoToStateBefore(tick));
  if (engine_.now() < session_.end) RETURN_IF_ERROR(Advance());
  Ticks pre_roll = SettlingTime(engine_.sound());
  const Renderer unused = *renderer;
  std::vector<float> frames(kFramesPerTick * renderer->channels());
  RETURN_IF_ERROR(GoTo(std::max(tick - pre_roll, session_.first)));
  while (engine_.now() < tick) {
    RETURN_IF_ERROR(Advance());
    renderer->Render(engine_.sound(), frames);
    const Ticks needed = SettlingTime(engine_.sound());
    if (needed <= pre_roll || tick - pre_roll <= session_.first) continue;
    pre_roll = std::max(needed, 2 * pre_roll);
    *renderer = unused;
    RETURN_IF_ERROR(GoTo(std::max(tick - pre_roll, session_.first)));
  }
  return absl::OkStatus();
}

absl::Status SessionPlayer::Advance() {
  while (engine_.now() >= block_.end) RETURN_IF_ERROR(ReadBlock());
  inputs_ = InputsAt(block_.inputs, engine_.now());
  engine_.Advance(inputs_);
  return absl::OkStatus();
}

absl::Status SessionPlayer::GoToStateBefore(Tick tick) {
  cursor_ = LogCursor(reader_, session_.id, tick);
  return ReadBlock();
}

absl::Status SessionPlayer::GoTo(Tick tick) {
  RETURN_IF_ERROR(GoToStateBefore(tick));
  if (engine_.now() > tick) return absl::NotFoundError("this part of the session was pruned");
  while (engine_.now() < tick) RETURN_IF_ERROR(Advance());
  return absl::OkStatus();
}

absl::Status SessionPlayer::ReadBlock() {
  ASSIGN_OR_RETURN(std::optional<Block> block, cursor_.Next());
  if (!block) return absl::OutOfRangeError(absl::StrCat("session ", session_.id, " ends here"));
  block_ = *std::move(block);
  if (block_.state && *block_.state != engine_.Save()) {
    ASSIGN_OR_RETURN(engine_, Engine::Restore(scene(), *block_.state));
  }
  if (engine_.now() == block_.begin) return absl::OkStatus();
  return absl::DataLossError(absl::StrCat("session ", session_.id, " has a misplaced state"));
}

}  // namespace temblor::server
