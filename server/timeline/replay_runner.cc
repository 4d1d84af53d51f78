#include "server/timeline/replay_runner.h"

#include "base/log.h"
#include "server/log/player.h"

namespace temblor::server {
namespace {

// Time for a node to learn the new timeline's clock before the first tick is due.
constexpr Ticks kStartDelay{500};

}  // namespace

absl::StatusOr<std::shared_ptr<ReplayRunner>> ReplayRunner::Open(const LogReader& reader,
                                                                 Setup setup, const Clock& clock) {
  ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, setup.session));
  const SessionInfo logged = player.session();
  if (setup.from < Tick() || setup.from >= logged.end) {
    return Invalid("session ", logged.id, " has no tick ", Count(setup.from), ": it runs from ",
                   Count(logged.first), " to ", Count(logged.end));
  }
  setup.from = std::max(setup.from, logged.first);
  RETURN_IF_ERROR(player.Seek(setup.from));
  return std::shared_ptr<ReplayRunner>(new ReplayRunner(
      reader, std::move(setup), std::move(player).TakeEngine(), logged.end, clock));
}

ReplayRunner::ReplayRunner(const LogReader& reader, Setup setup, Engine engine, Tick end,
                           const Clock& clock)
    : TimelineRunner(std::make_shared<Broadcast>(
                         FeedInfo{setup.session, NewTimelineName(), true, engine.shared_scene()},
                         setup.lead.value_or(engine.scene().lead), clock, setup.from,
                         clock.Now() + kWaitForListener),
                     clock),
      engine_(std::move(engine)),
      first_(setup.from),
      end_(end),
      cursor_(reader, setup.session, setup.from),
      mirror_(std::move(setup.mirror)) {}

void ReplayRunner::OnJoin(std::optional<TimelineTime> /*coasting_at*/) {
  TimelineClock& timeline = broadcast()->clock();
  const Tick start = first_ - std::max(kStartDelay, ahead());
  if (timeline.Now() < start) timeline.JumpTo(start);
}

absl::StatusOr<std::vector<Input>> ReplayRunner::LoggedInputs() {
  while (engine_.now() >= block_.end) {
    ASSIGN_OR_RETURN(std::optional<Block> block, cursor_.Next());
    if (!block || block->begin > engine_.now()) return absl::NotFoundError("the rest was pruned");
    block_ = *std::move(block);
  }
  return InputsAt(block_.inputs, engine_.now());
}

std::optional<std::vector<Input>> ReplayRunner::PlayTick() {
  if (engine_.now() >= end_) return std::nullopt;
  absl::StatusOr<std::vector<Input>> inputs = LoggedInputs();
  if (!inputs.ok()) {
    Log("server", "the replay ends early: ", inputs.status().message());
    return std::nullopt;
  }
  if (mirror_) {
    std::erase_if(*inputs, [&](const Input& input) { return IsForRoom(engine_.scene(), input); });
    for (Input& input : mirror_->Take()) {
      // The logged scene may have had other rooms, or fewer speakers.
      const bool fits = IsForRoom(engine_.scene(), input) && engine_.Check({&input, 1}).ok();
      if (fits) inputs->push_back(std::move(input));
    }
  }
  engine_.Advance(*inputs);
  return *std::move(inputs);
}

}  // namespace temblor::server
