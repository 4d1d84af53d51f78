#include "server/log/player.h"

#include <utility>

#include "base/log.h"

namespace temblor::server {

absl::StatusOr<SessionPlayer> SessionPlayer::Open(const LogReader& reader, int64_t session) {
  ASSIGN_OR_RETURN(const SessionInfo info, reader.Session(session));
  ASSIGN_OR_RETURN(auto scene, reader.PlayableScene(info));
  SessionPlayer player(reader, info, std::move(scene));
  RETURN_IF_ERROR(player.GoTo(info.first));
  return player;
}

SessionPlayer::SessionPlayer(LogReader reader, SessionInfo session,
                             std::shared_ptr<const Scene> scene)
    : reader_(std::move(reader)),
      session_(std::move(session)),
      scene_(std::move(scene)),
      cursor_(reader_, session_.id, session_.first),
      replica_(scene_) {}

absl::Status SessionPlayer::Seek(Tick tick, Renderer* renderer) {
  if (tick < session_.first || tick > session_.end) {
    return Invalid("tick ", Count(tick), " is outside session ", session_.id, ", which runs from ",
                   Count(session_.first), " to ", Count(session_.end));
  }
  if (renderer == nullptr) return GoTo(tick);

  // A reverb asks for a longer pre-roll. The last logged state usually tells, but one that was
  // switched on since shows only on the way.
  RETURN_IF_ERROR(GoToStateBefore(tick));
  if (engine().now() < session_.end) RETURN_IF_ERROR(Advance());
  Ticks pre_roll = SettlingTime(engine().sound());
  const Renderer unused = *renderer;
  std::vector<float> frames(kFramesPerTick * renderer->channels());
  RETURN_IF_ERROR(GoTo(std::max(tick - pre_roll, session_.first)));
  while (engine().now() < tick) {
    RETURN_IF_ERROR(Advance());
    renderer->Render(engine().sound(), frames);
    const Ticks needed = SettlingTime(engine().sound());
    if (needed <= pre_roll || tick - pre_roll <= session_.first) continue;
    pre_roll = std::max(needed, 2 * pre_roll);
    *renderer = unused;
    RETURN_IF_ERROR(GoTo(std::max(tick - pre_roll, session_.first)));
  }
  return absl::OkStatus();
}

absl::Status SessionPlayer::Advance(std::span<const Input> more) {
  if (interruption_) RETURN_IF_ERROR(interruption_());
  while (replica_.now() >= replica_.known_until()) RETURN_IF_ERROR(ReadBlock());
  replica_.Advance(more);
  if (const auto mismatch = replica_.TakeMismatch())
    ReportMismatch(session_.id, ++mismatches_, *mismatch);
  return Fault();
}

absl::Status SessionPlayer::GoToStateBefore(Tick tick) {
  cursor_ = LogCursor(reader_, session_.id, tick);
  EngineReplica before = std::exchange(replica_, EngineReplica(scene_));
  absl::Status status = ReadBlock();
  if (status.ok() && !replica_.started()) status = Fault();
  if (!status.ok()) replica_ = std::move(before);
  return status;
}

absl::Status SessionPlayer::GoTo(Tick tick) {
  RETURN_IF_ERROR(GoToStateBefore(tick));
  if (engine().now() > tick) return absl::NotFoundError("this part of the session was pruned");
  while (engine().now() < tick) RETURN_IF_ERROR(Advance());
  return absl::OkStatus();
}

absl::Status SessionPlayer::ReadBlock() {
  ASSIGN_OR_RETURN(std::optional<Block> block, cursor_.Next());
  if (!block) return absl::OutOfRangeError(absl::StrCat("session ", session_.id, " ends here"));
  replica_.Take(*std::move(block));
  return absl::OkStatus();
}

absl::Status SessionPlayer::Fault() const {
  if (replica_.fault().ok()) return absl::OkStatus();
  return Within(absl::StrCat("a state of session ", session_.id), replica_.fault());
}

void ReportMismatch(int64_t session, int64_t count, string_view mismatch) {
  constexpr int kMostReported = 3;
  if (count > kMostReported) return;
  Log("log", "session ", session, " does not play as it was logged: ", mismatch,
      ". It goes on from the logged state",
      count == kMostReported ? ", and further differences are not listed" : "");
}

}  // namespace temblor::server
