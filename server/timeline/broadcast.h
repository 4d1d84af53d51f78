#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "server/timeline/feed.h"
#include "server/timeline/timeline_clock.h"

namespace temblor::server {

// A newcomer starts this far back, so that its filters have settled by the tick that is sounding.
inline constexpr Ticks kPreRoll{1000};
// Blocks are dropped this long after they began to sound.
inline constexpr Ticks kHistory{3000};

// A block, as one reader is to get it.
struct OutgoingBlock {
  std::shared_ptr<const Block> block;
  bool with_state = false;

  Block Copy() const {
    return {block->begin, block->end, block->inputs, with_state ? block->state : std::nullopt,
            block->scene};
  }
};

// One timeline as it goes out: its clock, and its last few seconds of blocks, which all readers
// share. Any thread may call any method.
class Broadcast {
 public:
  Broadcast(FeedInfo info, Ticks lead, const Clock& clock, Tick tick, LocalTime sounds_at)
      : lead_(lead), clock_(clock, tick, sounds_at), info_(std::move(info)) {}

  FeedInfo info() const;
  void SetSession(int64_t session);
  // The same as in info().
  const std::string& timeline() const { return info_.timeline; }
  std::shared_ptr<const Scene> scene() const;
  // That one, and those of the blocks that can still be read.
  std::vector<std::shared_ptr<const Scene>> RecentScenes() const;

  Ticks lead() const { return lead_; }
  void SetLead(Ticks lead) { lead_ = lead; }
  TimelineClock& clock() { return clock_; }
  const TimelineClock& clock() const { return clock_; }

  // Each block begins where the last one ended. Its state goes to readers that are already playing
  // only now and then, unless it is `needed`.
  void Publish(Block block, bool needed = false);
  void End(Tick tick);
  std::optional<Tick> end() const;

  // The block that begins at `next`, if it has been made. A reader that has none yet, or whose next
  // block has been dropped, gets a fresh start: a block with a state, from about kPreRoll ago.
  std::optional<OutgoingBlock> Read(std::optional<Tick> next) const;

 private:
  bool StateIsAffordable(const Block& block) const;

  std::atomic<Ticks> lead_;
  TimelineClock clock_;

  mutable std::mutex mutex_;
  FeedInfo info_;
  std::deque<OutgoingBlock> history_;  // The first block has a state.
  std::optional<Tick> last_sent_state_;
  std::optional<Tick> end_;
};

// A name for a new timeline, which no other has.
std::string NewTimelineName();

}  // namespace temblor::server
