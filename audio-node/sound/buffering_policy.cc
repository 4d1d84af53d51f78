#include "audio-node/sound/buffering_policy.h"

#include <algorithm>

#include "audio-node/sound/chunk_size.h"

namespace temblor::node {
namespace {

constexpr Ticks kReadAhead{1};  // The resampler's, in whole ticks.
constexpr int64_t kLongestQueue = FrameRing::kFrames / 2;
constexpr Ticks kLongestSleep{50};
// Over a quick network, blocks reach at least this share of the lead ahead.
constexpr double kUsableLeadShare = 0.7;

// While the queue is at its shortest, under a server that runs so far ahead.
Ticks FillInterval(Ticks lead) {
  return std::clamp(lead / 10, Ticks(2), BufferingPolicy::kDefaultSleep);
}

}  // namespace

bool BufferingPolicy::NeedsChunk(const TimelineStream& stream) const {
  const int64_t queued = ring_.written() - ring_.played();
  const EngineReplica& replica = stream.replica;
  const bool known = replica.now() + kChunk + kReadAhead <= replica.known_until();
  return queued < (known ? kLongestQueue : LeastQueue(stream));
}

// Waking costs as much as rendering a small scene, so the thread sleeps from block to block.
Seconds BufferingPolicy::SleepTime(const TimelineStream& stream) const {
  const int64_t least = LeastQueue(stream);
  const int64_t spare = ring_.written() - ring_.played() - least;
  const bool tight = least < SafeQueue(stream);
  return std::clamp<Seconds>(Seconds(1.0 * spare / rate_),
                             tight ? kChunk : FillInterval(stream.welcome.lead), kLongestSleep);
}

// Half of the lead is for the network to be late in, and the rest for this thread.
int64_t BufferingPolicy::SafeQueue(const TimelineStream& stream) const {
  const Ticks lead = stream.welcome.lead;
  const int64_t fair_share =
      FramesIn(Seconds(lead) / 2 - DeviceBuffered() - stream.trim.latency, rate_);
  const int64_t bare = callback_size_.frames() + FramesIn(2 * FillInterval(lead), rate_);
  return std::min(std::max(std::min(fair_share, FramesIn(lead / 2, rate_)), bare), kLongestQueue);
}

// With a large buffer, the safe queue reaches past blocks that are on time. As long as they come,
// it is enough to be ready a little before each callback.
int64_t BufferingPolicy::LeastQueue(const TimelineStream& stream) const {
  const Ticks lead = stream.welcome.lead;
  const int64_t safe = SafeQueue(stream);
  if (stream.replica.now() > stream.replica.known_until() + lead / 4) return safe;
  const Seconds in_device = DeviceBuffered();
  const Seconds to_callback = std::max(in_device - callback_size_.delay(), Seconds(0));
  const int64_t in_time =
      callback_size_.frames() + FramesIn(FillInterval(lead) - to_callback, rate_);
  const int64_t known =
      FramesIn(kUsableLeadShare * Seconds(lead) - in_device - stream.trim.latency, rate_);
  return std::min(safe, std::max(in_time, known));
}

// How long the device has sound for.
Seconds BufferingPolicy::DeviceBuffered() const {
  return card_.TimeOf(ring_.played()) - clock_.Now();
}

}  // namespace temblor::node
