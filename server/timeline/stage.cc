#include "server/timeline/stage.h"

#include "base/watchdog.h"

namespace temblor::server {
namespace {

absl::Status StoppingError() { return absl::UnavailableError("the server is stopping"); }

class StageFeed final : public Feed {
 public:
  StageFeed(const Stage& stage, std::shared_ptr<const Broadcast> broadcast)
      : stage_(stage), broadcast_(std::move(broadcast)), info_(broadcast_->info()) {}

  const FeedInfo& info() const override { return info_; }
  TimelineTime Now() const override { return broadcast_->clock().Now(); }

  absl::StatusOr<Block> Next(std::stop_token stop) override {
    do {
      if (stage_.closed() || stage_.OnAir()->broadcast() != broadcast_) break;
      if (const std::optional<Cue> cue = broadcast_->Read(next_)) {
        const Block& block = *cue->block;
        next_ = block.end;
        return Block{block.begin, block.end, block.inputs,
                     cue->with_state ? block.state : std::nullopt};
      }
      if (const std::optional<Tick> end = broadcast_->end(); end && Now() >= *end) break;
    } while (stage_.AwaitNews(seen_, stop));
    return stop.stop_requested() ? absl::CancelledError("stopped")
                                 : absl::OutOfRangeError("the timeline has ended");
  }

 private:
  const Stage& stage_;
  const std::shared_ptr<const Broadcast> broadcast_;
  const FeedInfo info_;
  std::optional<Tick> next_;
  uint64_t seen_ = 0;
};

}  // namespace

Stage::Stage(std::shared_ptr<Performance> resident, Clock& clock)
    : clock_(clock), resident_(std::move(resident)) {
  RunResident();
}

void Stage::RunResident() {
  resident_thread_ = std::jthread(
      [this, resident = resident()](std::stop_token stop) { Run(*resident, std::move(stop)); });
}

void Stage::Run(Performance& performance, std::stop_token stop) {
  Heartbeat heart("the timeline");
  for (bool going = true; going;) {
    const LocalTime next = performance.Step();
    heart.Beat();
    const bool over = performance.Over();
    Announce();
    going = !over && clock_.SleepUntil(next, stop);
  }
}

std::shared_ptr<Performance> Stage::resident() const {
  const std::lock_guard lock(mutex_);
  return resident_;
}

std::shared_ptr<Performance> Stage::OnAir() const {
  const std::lock_guard lock(mutex_);
  return guest_ ? guest_ : resident_;
}

void Stage::SetGuest(std::shared_ptr<Performance> guest) {
  {
    const std::lock_guard lock(mutex_);
    guest_ = std::move(guest);
  }
  Announce();
}

absl::Status Stage::ReplaceResident(absl::FunctionRef<std::shared_ptr<Performance>()> open) {
  const std::lock_guard threads_lock(threads_mutex_);
  if (closed()) return StoppingError();
  guest_thread_ = {};
  resident_thread_ = {};
  resident()->End();
  Announce();
  std::shared_ptr<Performance> successor = open();
  {
    const std::lock_guard lock(mutex_);
    resident_ = std::move(successor);
    guest_.reset();
  }
  RunResident();
  return absl::OkStatus();
}

absl::Status Stage::Present(std::shared_ptr<Performance> guest) {
  const std::lock_guard lock(threads_mutex_);
  if (closed()) return StoppingError();
  guest_thread_ = {};
  guest->Greet(std::nullopt);
  SetGuest(guest);
  guest_thread_ = std::jthread([this, guest = std::move(guest)](std::stop_token stop) {
    Run(*guest, stop);
    if (!stop.stop_requested()) SetGuest(nullptr);
  });
  return absl::OkStatus();
}

void Stage::DismissGuest() {
  const std::lock_guard lock(threads_mutex_);
  guest_thread_ = {};
  SetGuest(nullptr);
}

void Stage::Close() {
  const std::lock_guard threads_lock(threads_mutex_);
  guest_thread_ = {};
  resident_thread_ = {};
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  Announce();
}

bool Stage::closed() const {
  const std::lock_guard lock(mutex_);
  return closed_;
}

void Stage::Announce() {
  const std::lock_guard lock(mutex_);
  ++news_;
  changed_.notify_all();
}

bool Stage::AwaitNews(uint64_t& seen, std::stop_token stop) const {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, stop, [&] { return news_ != seen; });
  seen = news_;
  return !stop.stop_requested();
}

absl::StatusOr<std::unique_ptr<Feed>> Stage::OpenFeed() {
  if (closed()) return StoppingError();
  const std::shared_ptr<Performance> performance = OnAir();
  performance->Greet(std::nullopt);
  return std::make_unique<StageFeed>(*this, performance->broadcast());
}

}  // namespace temblor::server
