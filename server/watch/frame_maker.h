#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "server/timeline/feed.h"
#include "server/watch/audio_monitor.h"
#include "server/watch/frame_notes.h"
#include "server/watch/mixer_levels.h"
#include "server/watch/output_taps.h"
#include "server/watch/output_trails.h"

namespace temblor::v1 {
class WatchFrame;
class WatchRequest;
}  // namespace temblor::v1

namespace temblor::server {

// Gathers what a watcher asked to see of one timeline, frame by frame.
class FrameMaker {
 public:
  using TimeOfDay = std::function<absl::Time(Tick)>;

  // What the request names and the scene lacks is left out, and the first of it is `unmet`.
  FrameMaker(const FeedInfo& feed, const v1::WatchRequest& request, TimeOfDay time_of_day,
             const std::optional<BinauralWatch>& binaural = std::nullopt);

  const absl::Status& unmet() const { return unmet_; }

  // Each tick goes to one of these: it is part of the next frame, or it only warms the renderers
  // up, or it is too long ago even for that.
  void Show(const EngineReplica& replica);
  void WarmUp(const EngineReplica& replica);
  void KeepEvents(const Engine& engine);

  // No frame may span an edit.
  v1::WatchFrame Take(const Engine& engine);

 private:
  struct ShownPart {
    int combination = 0;
    std::vector<Value> values;
    std::vector<std::optional<Override>> overrides;
    std::vector<Fades::Running> fades;

    bool operator==(const ShownPart&) const = default;
  };

  absl::Status Follow(const std::shared_ptr<const Scene>& scene);
  void AddChangedParts(const Engine& engine, v1::WatchFrame& frame);

  FeedInfo feed_;  // With the scene of the last tick shown.
  const std::vector<std::string> outputs_;
  const std::vector<std::string> trail_addresses_;
  const TimeOfDay time_of_day_;
  const bool voices_;
  const std::string watch_id_;
  absl::Status unmet_;
  OutputTaps taps_;
  OutputTrails trails_;
  std::optional<FrameNotes> notes_;
  std::optional<MixerLevels> mixer_;
  AudioMonitor monitor_;
  std::vector<Event> events_;
  bool introduced_ = false;  // That scene.
  bool begun_ = false;
  std::vector<std::optional<ShownPart>> shown_;
};

}  // namespace temblor::server
