#include "server/watch/watcher.h"

#include "server/log/player.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::server {
namespace {

constexpr Ticks kMostLate(1000);
constexpr std::chrono::nanoseconds kLongestWatcherNap = std::chrono::milliseconds(100);

}  // namespace

absl::Status Watcher::Run() {
  ShowFrom(Sounding());  // Before the first block, which may set a logged span's time running.
  while (sink_.open()) {
    absl::StatusOr<Block> block = feed_.Next({});
    if (absl::IsOutOfRange(block.status())) {
      if (unsent_) SendWhenDue();
      break;
    }
    RETURN_IF_ERROR(block.status());
    RETURN_IF_ERROR(Play(*std::move(block)));
  }
  return absl::OkStatus();
}

absl::Status Watcher::Play(Block block) {
  const Tick begin = block.begin;
  const bool follows = replica_.started() && replica_.now() == begin;
  if (unsent_ && block.scene && block.scene != replica_.engine().shared_scene()) SendWhenDue();
  replica_.Take(std::move(block));
  if (!follows) {
    if (!replica_.started() || !replica_.MoveTo(begin)) {
      return replica_.fault().ok() ? absl::DataLossError("a state is missing") : replica_.fault();
    }
    ShowFrom(std::max(begin, pace_.skip_when_late ? Sounding() : shown_from_));
  }
  while (replica_.now() < replica_.known_until() && sink_.open()) {
    replica_.Advance();
    RETURN_IF_ERROR(replica_.fault());
    if (const std::optional<std::string> mismatch = replica_.TakeMismatch()) {
      ReportMismatch(feed_.info().session, replica_.mismatches(), *mismatch);
    }
    TakeTick();
  }
  return absl::OkStatus();
}

void Watcher::TakeTick() {
  const Tick now = replica_.now();
  if (now <= shown_from_) {
    if (shown_from_ - now < SettlingTime({})) frames_.WarmUp(replica_);
    if (any_sent_) frames_.KeepEvents(replica_.engine());
    return;
  }
  frames_.Show(replica_);
  unsent_ = true;
  // The first frame goes at once, so that a picture appears without delay.
  const std::chrono::duration<double> due(static_cast<double>(frames_since_) /
                                          pace_.frames_per_second);
  if (now - shown_from_ < std::chrono::round<Ticks>(due)) return;
  SendWhenDue();
  if (pace_.skip_when_late && Sounding() - now > kMostLate) ShowFrom(Sounding());
}

void Watcher::SendWhenDue() {
  v1::WatchFrame frame = frames_.Take(replica_.engine());
  frame.set_state_mismatches(replica_.mismatches());
  while (sink_.open()) {
    const std::chrono::nanoseconds early = replica_.now() - feed_.Now() - pace_.ahead;
    if (early <= early.zero()) break;
    clock_.SleepFor(std::min(early, kLongestWatcherNap), {});
  }
  frame.set_ahead_us((replica_.now() - feed_.Now()) / std::chrono::microseconds(1));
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
