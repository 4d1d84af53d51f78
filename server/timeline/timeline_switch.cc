#include "server/timeline/timeline_switch.h"

#include "base/watchdog.h"

namespace temblor::server {
namespace {

absl::Status StoppingError() { return absl::UnavailableError("the server is stopping"); }

class AudibleFeed final : public Feed {
 public:
  AudibleFeed(const TimelineSwitch& timelines, std::shared_ptr<const Broadcast> broadcast)
      : timelines_(timelines), broadcast_(std::move(broadcast)), info_(broadcast_->info()) {}

  const FeedInfo& info() const override { return info_; }
  TimelineTime Now() const override { return broadcast_->clock().Now(); }

  absl::StatusOr<Block> Next(std::stop_token stop) override {
    do {
      if (timelines_.closed() || timelines_.Audible()->broadcast() != broadcast_) break;
      if (const std::optional<OutgoingBlock> outgoing = broadcast_->Read(next_)) {
        next_ = outgoing->block->end;
        return outgoing->Copy();
      }
      if (const std::optional<Tick> end = broadcast_->end(); end && Now() >= *end) break;
    } while (timelines_.AwaitChange(seen_, stop));
    return stop.stop_requested() ? absl::CancelledError("stopped")
                                 : absl::OutOfRangeError("the timeline has ended");
  }

 private:
  const TimelineSwitch& timelines_;
  const std::shared_ptr<const Broadcast> broadcast_;
  const FeedInfo info_;
  std::optional<Tick> next_;
  uint64_t seen_ = 0;
};

}  // namespace

TimelineSwitch::TimelineSwitch(std::shared_ptr<TimelineRunner> primary, Clock& clock)
    : clock_(clock), primary_(std::move(primary)) {
  RunPrimary();
}

void TimelineSwitch::RunPrimary() {
  primary_thread_ = std::jthread(
      [this, primary = primary()](std::stop_token stop) { Run(*primary, std::move(stop)); });
}

void TimelineSwitch::Run(TimelineRunner& runner, std::stop_token stop) {
  Heartbeat heart("the timeline");
  for (bool going = true; going;) {
    const LocalTime next = runner.Step();
    heart.Beat();
    const bool over = runner.Over();
    NotifyReaders();
    going = !over && clock_.SleepUntil(next, stop);
  }
}

std::shared_ptr<TimelineRunner> TimelineSwitch::primary() const {
  const std::lock_guard lock(mutex_);
  return primary_;
}

std::shared_ptr<TimelineRunner> TimelineSwitch::Audible() const {
  const std::lock_guard lock(mutex_);
  return replay_ ? replay_ : primary_;
}

void TimelineSwitch::SetReplay(std::shared_ptr<TimelineRunner> replay) {
  {
    const std::lock_guard lock(mutex_);
    replay_ = std::move(replay);
  }
  NotifyReaders();
}

absl::Status TimelineSwitch::ReplacePrimary(
    absl::FunctionRef<std::shared_ptr<TimelineRunner>()> open) {
  const std::lock_guard threads_lock(threads_mutex_);
  if (closed()) return StoppingError();
  replay_thread_ = {};
  primary_thread_ = {};
  primary()->End();
  NotifyReaders();
  std::shared_ptr<TimelineRunner> successor = open();
  {
    const std::lock_guard lock(mutex_);
    primary_ = std::move(successor);
    replay_.reset();
  }
  RunPrimary();
  return absl::OkStatus();
}

absl::Status TimelineSwitch::StartReplay(std::shared_ptr<TimelineRunner> replay,
                                         const TimelineRunner& beside) {
  const std::lock_guard lock(threads_mutex_);
  if (closed()) return StoppingError();
  if (primary().get() != &beside)
    return absl::AbortedError("the scene was reloaded meanwhile; try again");
  replay_thread_ = {};
  replay->OnJoin(std::nullopt);
  SetReplay(replay);
  replay_thread_ = std::jthread([this, replay = std::move(replay)](std::stop_token stop) {
    Run(*replay, stop);
    if (!stop.stop_requested()) SetReplay(nullptr);
  });
  return absl::OkStatus();
}

void TimelineSwitch::StopReplay() {
  const std::lock_guard lock(threads_mutex_);
  replay_thread_ = {};
  SetReplay(nullptr);
}

void TimelineSwitch::Close() {
  const std::lock_guard threads_lock(threads_mutex_);
  replay_thread_ = {};
  primary_thread_ = {};
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  NotifyReaders();
}

bool TimelineSwitch::closed() const {
  const std::lock_guard lock(mutex_);
  return closed_;
}

void TimelineSwitch::NotifyReaders() {
  const std::lock_guard lock(mutex_);
  ++changes_;
  changed_.notify_all();
}

bool TimelineSwitch::AwaitChange(uint64_t& seen, std::stop_token stop) const {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, stop, [&] { return changes_ != seen; });
  seen = changes_;
  return !stop.stop_requested();
}

absl::StatusOr<std::unique_ptr<Feed>> TimelineSwitch::OpenFeed() {
  if (closed()) return StoppingError();
  const std::shared_ptr<TimelineRunner> runner = Audible();
  runner->OnJoin(std::nullopt);
  return std::make_unique<AudibleFeed>(*this, runner->broadcast());
}

}  // namespace temblor::server
