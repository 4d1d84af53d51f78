// What the server has told a node to play.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "audio-node/time/server_clock.h"
#include "engine/synthesis/channels.h"
#include "engine/timeline/engine_replica.h"

namespace temblor::node {

// These three are as in playback.proto.
struct Welcome {
  std::string timeline;
  std::shared_ptr<const Scene> scene;
  Channels channels;  // This node's.
  Ticks lead{};
};
struct Trim {
  std::chrono::nanoseconds latency{};
};
struct Farewell {
  Tick end;
};

using Message = std::variant<Welcome, Block, Trim, Farewell, ClockFix>;

// One timeline.
struct TimelineStream {
  explicit TimelineStream(const Welcome& first)
      : welcome(first), replica(first.scene, EngineReplica::CloseEdit::kAfterOverlap) {}

  // Whether there is something to play, and a time to play it.
  bool ready() const { return replica.started() && fix.has_value(); }
  // What should leave the sound card at `time`.
  TimelineTime DueAt(LocalTime time) const { return fix->At(time) + trim.latency; }
  bool ended() const { return end && (!replica.started() || replica.now() >= *end); }

  // The scene that the replica has reached, and this node's channels in it. A server sends no scene
  // that lacks them.
  Channels channels() const {
    return scene() == welcome.scene ? welcome.channels
                                    : *ChannelsAfterEdit(*scene(), welcome.channels);
  }
  const std::shared_ptr<const Scene>& scene() const {
    return replica.started() ? replica.engine().shared_scene() : welcome.scene;
  }

  Welcome welcome;  // The latest. A later one brings an edited scene, for the blocks after it.
  EngineReplica replica;
  std::optional<ClockFix> fix;
  Trim trim;
  std::optional<Tick> end;
};

// The stream that is playing, and the one that waits for it to fade out.
class StreamQueue {
 public:
  void Take(Message message);

  // Null while there is none.
  TimelineStream* current() { return current_.get(); }
  // The one that the server is sending.
  TimelineStream* latest() { return next_ ? next_.get() : current(); }
  void DropCurrent();

  // Over all streams.
  int64_t mismatches() const;

 private:
  void OnWelcome(const Welcome& welcome);

  std::unique_ptr<TimelineStream> current_;
  std::unique_ptr<TimelineStream> next_;
  int64_t past_mismatches_ = 0;
};

}  // namespace temblor::node
