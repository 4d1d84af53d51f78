#include "server/timeline/replay_runner.h"

#include "base/log.h"
#include "engine/core/names.h"

namespace temblor::server {
namespace {

// Time for a node to learn the new timeline's clock before the first tick is due.
constexpr Ticks kStartDelay{500};

}  // namespace

absl::StatusOr<std::shared_ptr<ReplayRunner>> ReplayRunner::Open(const LogReader& reader,
                                                                 const Setup& setup,
                                                                 const Clock& clock) {
  LoggedScenes::Adapter adapt;
  if (setup.live != nullptr) {
    adapt = [today = setup.live->broadcast()->scene()](std::shared_ptr<const Scene> scene) {
      return WithTodaysOutputStage(std::move(scene), *today);
    };
  }
  ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, setup.session, adapt));
  const SessionInfo logged = player.session();
  if (setup.from < Tick() || setup.from >= logged.end) {
    return Invalid("session ", logged.id, " has no tick ", Count(setup.from), ": it runs from ",
                   Count(logged.first), " to ", Count(logged.end));
  }
  player.SetInterruption(setup.interruption);
  RETURN_IF_ERROR(player.Seek(std::max(setup.from, logged.first)));
  player.SetInterruption(nullptr);
  return std::shared_ptr<ReplayRunner>(new ReplayRunner(std::move(player), setup, clock));
}

ReplayRunner::ReplayRunner(SessionPlayer player, const Setup& setup, const Clock& clock)
    : TimelineRunner(std::make_shared<Broadcast>(
                         FeedInfo{setup.session, NewTimelineName(), true, player.scene()},
                         setup.lead.value_or(player.scene()->lead), clock, player.engine().now(),
                         clock.Now() + kWaitForListener),
                     clock),
      player_(std::move(player)),
      first_(player_.engine().now()),
      live_(setup.live) {
  if (setup.live == nullptr) return;
  mirror_.emplace(*setup.live, player_.scene());
  player_.DetachRooms();
}

void ReplayRunner::OnJoin(std::optional<TimelineTime> /*coasting_at*/) {
  TimelineClock& timeline = broadcast()->clock();
  const Tick start = first_ - std::max(kStartDelay, ahead());
  if (timeline.Now() < start) timeline.JumpTo(start);
}

void ReplayRunner::BeginBlock() {
  if (!player_.AtEdit().value_or(false)) return;
  player_.EnterEdit();
  if (mirror_) mirror_.emplace(*live_, player_.scene());
}

std::optional<std::vector<Input>> ReplayRunner::PlayTick() {
  if (engine().now() >= player_.session().end) return std::nullopt;
  const int64_t mismatches = player_.mismatches();
  const absl::Status status = player_.Advance(mirror_ ? mirror_->Take() : std::vector<Input>());
  if (!status.ok()) {
    Log("server", "the replay ends early: ", status.message());
    return std::nullopt;
  }
  if (player_.mismatches() > mismatches || player_.AtEdit().value_or(false)) RequestState();
  return player_.inputs();
}

std::vector<TimelineRunner::Alarm> ReplayRunner::OwnAlarms() const {
  if (player_.mismatches() == 0) return {};
  return {{"replay_differs", "",
           absl::StrCat("Session ", player_.session().id,
                        " does not replay as it was logged: the state has differed ",
                        Counted(player_.mismatches(), "time"), ".")}};
}

}  // namespace temblor::server
