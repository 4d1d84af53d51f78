#include "server/log/player.h"

#include <utility>

#include "base/log.h"

namespace temblor::server {
namespace {

absl::StatusOr<Block> NextBlock(LogCursor& cursor, int64_t session) {
  ASSIGN_OR_RETURN(std::optional<Block> block, cursor.Next());
  if (!block) return absl::OutOfRangeError(absl::StrCat("session ", session, " ends here"));
  return *std::move(block);
}

absl::Status FaultOf(const EngineReplica& replica, int64_t session) {
  if (replica.fault().ok()) return absl::OkStatus();
  return Within(absl::StrCat("a state of session ", session), replica.fault());
}

}  // namespace

absl::StatusOr<SessionPlayer> SessionPlayer::Open(const LogReader& reader, int64_t session,
                                                  LoggedScenes::Adapter adapt) {
  ASSIGN_OR_RETURN(const SessionInfo info, reader.Session(session));
  RETURN_IF_ERROR(CheckRevision(info));
  SessionPlayer player(reader, info, std::move(adapt));
  RETURN_IF_ERROR(player.SceneAt(info.first).status());
  RETURN_IF_ERROR(player.GoTo(info.first));
  return player;
}

SessionPlayer::SessionPlayer(LogReader reader, SessionInfo session, LoggedScenes::Adapter adapt)
    : reader_(std::move(reader)),
      session_(std::move(session)),
      scenes_(std::make_shared<LoggedScenes>(reader_, session_.id, std::move(adapt))),
      cursor_(reader_, session_.id, session_.first),
      replica_(nullptr) {}

absl::Status SessionPlayer::Seek(Tick tick, CrossfadingRenderer* renderer) {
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
  const CrossfadingRenderer unused = *renderer;
  RETURN_IF_ERROR(GoTo(std::max(tick - pre_roll, session_.first)));
  while (engine().now() < tick) {
    RETURN_IF_ERROR(Advance());
    renderer->Render(replica_);
    const Ticks needed = SettlingTime(engine().sound());
    if (needed <= pre_roll || tick - pre_roll <= session_.first) continue;
    pre_roll = std::max(needed, 2 * pre_roll);
    *renderer = unused;
    RETURN_IF_ERROR(GoTo(std::max(tick - pre_roll, session_.first)));
  }
  return absl::OkStatus();
}

absl::Status SessionPlayer::ReadNextTick() {
  while (replica_.now() >= replica_.known_until()) {
    ASSIGN_OR_RETURN(Block block, NextBlock(cursor_, session_.id));
    replica_.Take(std::move(block));
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> SessionPlayer::AtEdit() {
  RETURN_IF_ERROR(ReadNextTick());
  return replica_.at_edit();
}

absl::Status SessionPlayer::Advance(std::span<const Input> more) {
  if (interruption_) RETURN_IF_ERROR(interruption_());
  RETURN_IF_ERROR(ReadNextTick());
  replica_.Advance(more);
  if (const auto mismatch = replica_.TakeMismatch())
    ReportMismatch(session_.id, ++mismatches_, *mismatch);
  return FaultOf(replica_, session_.id);
}

absl::Status SessionPlayer::GoToStateBefore(Tick tick) {
  LogCursor cursor(reader_, session_.id, tick);
  cursor.GiveScenes(scenes_);
  ASSIGN_OR_RETURN(Block first, NextBlock(cursor, session_.id));
  EngineReplica replica(first.scene);
  replica.Take(std::move(first));
  RETURN_IF_ERROR(FaultOf(replica, session_.id));
  cursor_ = std::move(cursor);
  replica_ = std::move(replica);
  return absl::OkStatus();
}

absl::Status SessionPlayer::GoTo(Tick tick) {
  RETURN_IF_ERROR(GoToStateBefore(tick));
  if (engine().now() > tick) return absl::NotFoundError("this part of the session was pruned");
  while (engine().now() < tick) RETURN_IF_ERROR(Advance());
  return absl::OkStatus();
}

void ReportMismatch(int64_t session, int64_t count, string_view mismatch) {
  constexpr int kMostReported = 3;
  if (count > kMostReported) return;
  Log("log", "session ", session, " does not play as it was logged: ", mismatch,
      ". It goes on from the logged state",
      count == kMostReported ? ", and further differences are not listed" : "");
}

}  // namespace temblor::server
