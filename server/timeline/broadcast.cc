#include "server/timeline/broadcast.h"

#include <algorithm>
#include <random>

namespace temblor::server {
namespace {

// A node that is already playing needs states only to check itself and to mend a missed input, so
// they get 56 kbit/s of its link, unless that would leave it without one for too long.
constexpr int64_t kStateBytesPerTick = 7;
constexpr Ticks kLongestWithoutState{10'000};

}  // namespace

FeedInfo Broadcast::info() const {
  const std::lock_guard lock(mutex_);
  return info_;
}

std::shared_ptr<const Scene> Broadcast::scene() const {
  const std::lock_guard lock(mutex_);
  return info_.scene;
}

std::vector<std::shared_ptr<const Scene>> Broadcast::RecentScenes() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<const Scene>> scenes = {info_.scene};
  for (auto outgoing = history_.rbegin(); outgoing != history_.rend(); ++outgoing) {
    if (outgoing->block->scene != scenes.back()) scenes.push_back(outgoing->block->scene);
  }
  return scenes;
}

void Broadcast::SetSession(int64_t session) {
  const std::lock_guard lock(mutex_);
  info_.session = session;
}

bool Broadcast::StateIsAffordable(const Block& block) const {
  if (!block.state) return false;
  const Ticks cost(static_cast<int64_t>(block.state->size()) / kStateBytesPerTick);
  return !last_sent_state_ ||
         block.begin - *last_sent_state_ >= std::min(cost, kLongestWithoutState);
}

void Broadcast::Publish(Block block, bool needed) {
  const TimelineTime oldest = clock_.Now() - kHistory;
  const std::lock_guard lock(mutex_);
  if (!block.scene) block.scene = info_.scene;
  info_.scene = block.scene;
  const bool with_state = needed || StateIsAffordable(block);
  if (with_state) last_sent_state_ = block.begin;
  history_.push_back({std::make_shared<const Block>(std::move(block)), with_state});
  const auto first =
      std::find_if(history_.begin(), history_.end(), [&](const OutgoingBlock& outgoing) {
        return outgoing.block->state && outgoing.block->begin >= oldest;
      });
  history_.erase(history_.begin(), first);
}

void Broadcast::End(Tick tick) {
  const std::lock_guard lock(mutex_);
  if (!end_) end_ = tick;
}

std::optional<Tick> Broadcast::end() const {
  const std::lock_guard lock(mutex_);
  return end_;
}

std::optional<OutgoingBlock> Broadcast::Read(std::optional<Tick> next) const {
  const std::lock_guard lock(mutex_);
  if (history_.empty()) return std::nullopt;
  if (next && *next >= history_.front().block->begin) {
    const auto found = std::partition_point(
        history_.begin(), history_.end(),
        [&](const OutgoingBlock& outgoing) { return outgoing.block->begin < *next; });
    return found == history_.end() ? std::nullopt : std::optional(*found);
  }
  const TimelineTime latest = clock_.Now() - kPreRoll;
  const auto start =
      std::find_if(history_.rbegin(), history_.rend(), [&](const OutgoingBlock& outgoing) {
        return outgoing.block->state && outgoing.block->begin <= latest;
      });
  return OutgoingBlock{start == history_.rend() ? history_.front().block : start->block, true};
}

std::string NewTimelineName() {
  std::random_device random;
  const uint64_t bits = uint64_t{random()} << 32 | random();
  return absl::StrCat(absl::Hex(bits, absl::kZeroPad16));
}

}  // namespace temblor::server
