#pragma once

#include <functional>
#include <optional>

#include "base/clock.h"
#include "engine/timeline/engine_replica.h"
#include "server/watch/frame_maker.h"

namespace temblor::server {

// Where a watcher's frames go.
class FrameSink {
 public:
  virtual ~FrameSink() = default;
  virtual bool open() const = 0;
  // May wait for a slow reader.
  virtual void Send(const v1::WatchFrame& frame) = 0;
};

// Follows one feed with an engine of its own, and sends each frame as its tick sounds.
class Watcher {
 public:
  struct Pace {
    double frames_per_second = 30;
    bool skip_when_late = true;  // Otherwise every tick is shown, however late.
    Ticks ahead{0};              // How long before its tick sounds a frame may go.
  };

  // The first four must outlive the watcher.
  Watcher(Feed& feed, FrameMaker& frames, FrameSink& sink, Clock& clock, Pace pace)
      : feed_(feed),
        frames_(frames),
        sink_(sink),
        clock_(clock),
        pace_(pace),
        replica_(feed.info().scene) {}

  // Returns when the feed ends or the sink closes.
  absl::Status Run();

 private:
  absl::Status Play(Block block);
  void TakeTick();
  void SendWhenDue();
  void ShowFrom(Tick tick);
  Tick Sounding() const { return std::chrono::floor<Ticks>(feed_.Now()); }

  Feed& feed_;
  FrameMaker& frames_;
  FrameSink& sink_;
  Clock& clock_;
  const Pace pace_;

  EngineReplica replica_;
  Tick shown_from_;
  int64_t frames_since_ = 0;  // Since `shown_from_`.
  bool unsent_ = false;       // Whether a tick was shown since the last frame.
  bool any_sent_ = false;
};

}  // namespace temblor::server
