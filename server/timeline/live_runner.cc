#include "server/timeline/live_runner.h"

#include <algorithm>

#include "base/log.h"

namespace temblor::server {
namespace {

// A node's word on where it is takes time to arrive. Within this, our own clock is the better one.
constexpr Ticks kCoastTolerance{50};
constexpr Ticks kHoursCheckInterval{1000};

absl::Status SessionEndingError() { return absl::UnavailableError("the session is ending"); }

std::vector<Input> Playable(const std::vector<LoggedInput>& logged) {
  std::vector<Input> inputs;
  for (const LoggedInput& each : logged) {
    if (!each.unplayed) inputs.push_back(each.input);
  }
  return inputs;
}

std::vector<Event> EventsCausedBy(const Request& request, const std::vector<Event>& events) {
  std::vector<Event> caused;
  const bool has_next = std::any_of(
      request.inputs.begin(), request.inputs.end(),
      [](const LoggedInput& logged) { return logged.input.kind == Input::Kind::kNext; });
  std::copy_if(events.begin(), events.end(), std::back_inserter(caused),
               [&](const Event& event) { return has_next && event.kind == "operator"; });
  return caused;
}

}  // namespace

Answer LiveRunner::Submit(Request request) {
  const std::lock_guard lock(queue_mutex_);
  Waiting waiting{.request = std::move(request), .arrived = clock_.Now()};
  Answer answer = waiting.answer.get_future().share();
  if (closed_) {
    waiting.answer.set_value(SessionEndingError());
  } else if (queue_.size() >= kLongestQueue) {
    waiting.answer.set_value(absl::ResourceExhaustedError("too many inputs are waiting"));
  } else {
    queue_.push_back(std::move(waiting));
  }
  return answer;
}

std::optional<LiveRunner::Waiting> LiveRunner::TakeDue() {
  const LocalTime deadline = broadcast()->clock().When(engine_.now() + Ticks(1) - ahead());
  const std::lock_guard lock(queue_mutex_);
  if (queue_.empty() || queue_.front().arrived >= deadline) return std::nullopt;
  Waiting due = std::move(queue_.front());
  queue_.pop_front();
  return due;
}

std::vector<LoggedInput> LiveRunner::TakeOwnInputs() {
  std::vector<LoggedInput> due;
  for (Input& input : leases_.TakeDue(engine_.now())) {
    due.push_back({.input = std::move(input), .sender = "server"});
  }
  if (engine_.now() < next_hours_check_) return due;
  next_hours_check_ = engine_.now() + kHoursCheckInterval;
  for (Input& input : hours_.Due(engine_, broadcast()->clock().WallTimeOf(engine_.now()))) {
    due.push_back({.input = std::move(input), .sender = "hours"});
  }
  return due;
}

absl::Status LiveRunner::Admit(const Request& request, std::vector<LoggedInput>& admitted) {
  std::vector<LoggedInput> together = admitted;
  together.insert(together.end(), request.inputs.begin(), request.inputs.end());
  RETURN_IF_ERROR(engine_.Check(Playable(together)));
  admitted = std::move(together);
  leases_.Note(Playable(request.inputs), request.undo, engine_.now());
  return absl::OkStatus();
}

std::optional<std::vector<Input>> LiveRunner::PlayTick() {
  const Tick tick = engine_.now();
  std::vector<LoggedInput> logged = TakeOwnInputs();
  std::vector<Waiting> admitted;
  while (std::optional<Waiting> due = TakeDue()) {
    if (const absl::Status status = Admit(due->request, logged); status.ok()) {
      admitted.push_back(*std::move(due));
    } else {
      due->answer.set_value(status);
    }
  }

  std::vector<Input> inputs = Playable(logged);
  engine_.Advance(inputs);
  log_.Record(engine_, broadcast()->clock().When(engine_.now()), logged);

  for (Waiting& each : admitted) {
    each.receipt = {.tick = tick, .events = EventsCausedBy(each.request, engine_.events())};
    if (each.request.acknowledged) {
      uncommitted_.push_back(std::move(each));
    } else {
      each.answer.set_value(each.receipt);
    }
  }
  return inputs;
}

void LiveRunner::Stepped() {
  if (const std::optional<int64_t> session = log_.session()) broadcast()->SetSession(*session);
  if (uncommitted_.empty()) return;
  auto batch = std::make_shared<std::vector<Waiting>>(std::exchange(uncommitted_, {}));
  log_.Commit([batch](const absl::Status& status) {
    for (Waiting& each : *batch) {
      each.receipt.logged = status;
      each.answer.set_value(each.receipt);
    }
  });
}

void LiveRunner::OnJoin(std::optional<TimelineTime> coasting_at) {
  TimelineClock& timeline = broadcast()->clock();
  const TimelineTime now = timeline.Now();
  if (!coasting_at || *coasting_at > now + kLongestCoast || !awaits_nodes_.exchange(false)) return;
  if (*coasting_at <= now + kCoastTolerance) return;
  Log("server", "catching up with nodes that are ",
      std::chrono::round<std::chrono::seconds>(*coasting_at - now).count(), " s ahead");
  timeline.JumpTo(*coasting_at);
}

void LiveRunner::Leave() {
  {
    const std::lock_guard lock(queue_mutex_);
    closed_ = true;
    for (Waiting& each : std::exchange(queue_, {})) each.answer.set_value(SessionEndingError());
  }
  // Nobody will be here to let go of what is still held.
  const std::lock_guard lock(engine_mutex_);
  leases_.MakeAllDue();
  PlayBlock(engine_.now() + Ticks(1));
}

void LiveRunner::End() {
  Leave();
  TimelineRunner::End();
  const std::lock_guard lock(engine_mutex_);
  for (const Tick silent = engine_.now() + kFadeOut; engine_.now() < silent;) PlayTick();
  log_.End(engine_);
}

}  // namespace temblor::server
