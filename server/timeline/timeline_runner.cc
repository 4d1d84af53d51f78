#include "server/timeline/timeline_runner.h"

#include <algorithm>
#include <utility>

#include "base/log.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;

constexpr Ticks kStateInterval{320};
constexpr Ticks kLongestBlock{110};
constexpr size_t kRecentEvents = 50;
// While it catches up, the engine is let go this often, so that calls are answered.
constexpr auto kLongestStep = 20ms;

}  // namespace

LocalTime TimelineRunner::Step() {
  const std::lock_guard lock(engine_mutex_);
  const LocalTime started = clock_.Now();
  const Tick horizon = std::chrono::floor<Ticks>(broadcast_->clock().Now()) + ahead();
  const auto work_left = [&] { return engine().now() < horizon && !broadcast_->end(); };
  const Tick first = engine().now();
  const std::chrono::nanoseconds cpu_before = clock_.ThreadCpuTime();
  while (work_left() && clock_.Now() - started < kLongestStep) {
    PlayBlock(std::min(horizon, engine().now() + kLongestBlock), started + kLongestStep);
  }
  Stepped(engine().now() - first, clock_.ThreadCpuTime() - cpu_before);
  TrackLateness();
  if (work_left()) return clock_.Now() + 200us;
  // Every block costs a packet for every node, so they are as long as the lead can spare.
  return started + std::clamp(broadcast_->lead() / 3, kHeadroom, kLongestBlock - kHeadroom);
}

void TimelineRunner::PlayBlock(Tick end, LocalTime deadline) {
  BeginBlock();
  Block block{.begin = engine().now(), .scene = engine().shared_scene()};
  const bool needed = std::exchange(state_needed_, false);
  if (needed || !last_state_ || block.begin - *last_state_ >= kStateInterval) {
    block.state = engine().Save();
    last_state_ = block.begin;
  }
  bool over = false;
  do {
    const Tick tick = engine().now();
    std::optional<std::vector<Input>> inputs = PlayTick();
    over = !inputs;
    if (over) break;
    for (Input& input : *inputs) {
      // A node of version 0.1.0 cannot do just this, and needs the state after it.
      if (!input.is_original_kind()) RequestState();
      block.inputs.push_back({tick, std::move(input)});
    }
    for (const Event& event : engine().events()) recent_events_.push_back(event);
  } while (engine().now() < end && !state_needed_ && clock_.Now() < deadline);
  while (recent_events_.size() > kRecentEvents) recent_events_.pop_front();
  block.end = engine().now();
  if (block.end > block.begin) broadcast_->Publish(std::move(block), needed);
  if (over) broadcast_->End(engine().now());
}

void TimelineRunner::TrackLateness() {
  if (engine().now() >= broadcast_->clock().Now() || broadcast_->end()) {
    late_since_.reset();
    behind_ = false;
    return;
  }
  if (!late_since_) late_since_ = clock_.Now();
  const auto late_for = clock_.Now() - *late_since_;
  behind_ = late_for > 1s;
  if (late_for < kLongestCatchUp) return;
  Log("server", "cannot catch up with the clock, and carries on from tick ", Count(engine().now()));
  broadcast_->clock().JumpTo(engine().now() - ahead());
}

void TimelineRunner::End() {
  const std::lock_guard lock(engine_mutex_);
  broadcast_->End(engine().now());
}

bool TimelineRunner::Over() const {
  const std::optional<Tick> end = broadcast_->end();
  return end && broadcast_->clock().Now() >= *end;
}

std::vector<TimelineRunner::Alarm> TimelineRunner::Alarms() const {
  const std::lock_guard lock(engine_mutex_);
  std::vector<Alarm> alarms = OwnAlarms();
  if (behind_) {
    alarms.push_back(
        {"server_behind", "",
         "The server is behind the loudspeakers, so nodes play on by themselves and take its "
         "inputs late. If this lasts, the scene is too heavy for its computer."});
  }
  return alarms;
}

std::vector<Event> TimelineRunner::RecentEvents() const {
  const std::lock_guard lock(engine_mutex_);
  return {recent_events_.begin(), recent_events_.end()};
}

}  // namespace temblor::server
