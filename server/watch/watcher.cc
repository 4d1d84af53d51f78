#include "server/watch/watcher.h"

#include "temblor/v1/watch.pb.h"

namespace temblor::server {
namespace {

constexpr Ticks kMostLate(1000);
constexpr std::chrono::nanoseconds kLongestWatcherNap = std::chrono::milliseconds(100);

}  // namespace

absl::Status Watcher::Run() {
  ShowFrom(Sounding());  // Before the first block, which may set a logged span's time running.
  while (sink_.open()) {
    const absl::StatusOr<Block> block = feed_.Next({});
    if (absl::IsOutOfRange(block.status())) {
      if (unsent_) SendWhenDue();
      break;
    }
    RETURN_IF_ERROR(block.status());
    RETURN_IF_ERROR(Play(*block));
  }
  return absl::OkStatus();
}

absl::Status Watcher::Play(const Block& block) {
  if (!engine_ || engine_->now() != block.begin) {
    ASSIGN_OR_RETURN(engine_, Engine::Restore(feed_.info().scene, block.state.value_or("")));
    if (engine_->now() != block.begin) return absl::DataLossError("a state is misplaced");
    ShowFrom(std::max(block.begin, pace_.skip_when_late ? Sounding() : shown_from_));
  }
  while (engine_->now() < block.end) {
    engine_->Advance(InputsAt(block.inputs, engine_->now()));
    TakeTick();
  }
  return absl::OkStatus();
}

void Watcher::TakeTick() {
  const Tick now = engine_->now();
  if (now <= shown_from_) {
    if (shown_from_ - now < SettlingTime({})) frames_.WarmUp(*engine_);
    if (any_sent_) frames_.KeepEvents(*engine_);
    return;
  }
  frames_.Show(*engine_);
  unsent_ = true;
  // The first frame goes at once, so that a picture appears without delay.
  const std::chrono::duration<double> due(static_cast<double>(frames_since_) /
                                          pace_.frames_per_second);
  if (now - shown_from_ < std::chrono::round<Ticks>(due)) return;
  SendWhenDue();
  if (pace_.skip_when_late && Sounding() - now > kMostLate) ShowFrom(Sounding());
}

void Watcher::SendWhenDue() {
  const v1::WatchFrame frame = frames_.Take(*engine_);
  while (sink_.open()) {
    const std::chrono::nanoseconds early = engine_->now() - feed_.Now();
    if (early <= early.zero()) break;
    clock_.SleepFor(std::min(early, kLongestWatcherNap), {});
  }
  sink_.Send(frame);
  ++frames_since_;
  unsent_ = false;
  any_sent_ = true;
}

void Watcher::ShowFrom(Tick tick) {
  shown_from_ = tick;
  frames_since_ = 0;
}

}  // namespace temblor::server
