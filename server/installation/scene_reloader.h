#pragma once

#include <memory>
#include <mutex>

#include "server/installation/live_session.h"
#include "server/installation/options.h"
#include "server/timeline/timeline_switch.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

// Holds the live session, and replaces it when the scene's file has changed. Any thread may call
// any method.
class SceneReloader {
 public:
  // `first` is the primary of `timelines`. The references must outlive this.
  SceneReloader(std::shared_ptr<LiveRunner> first, const Options& options,
                TimelineSwitch& timelines, LogWriter& log, const Clock& clock);

  std::shared_ptr<LiveSession> live() const;

  // Plays the scene as its file now stands, as a new session. False if it has not changed.
  absl::StatusOr<bool> Reload();

  // Raises the alarm of a reload that failed.
  void Describe(v1::Status& status) const;

 private:
  absl::StatusOr<bool> PlayChangedScene();
  void SetLive(std::shared_ptr<LiveRunner> runner);

  const Options& options_;
  TimelineSwitch& timelines_;
  LogWriter& log_;
  const Clock& clock_;

  std::mutex reload_mutex_;
  SceneSource loaded_;  // What a reload is compared with.

  mutable std::mutex mutex_;
  std::shared_ptr<LiveSession> live_;
  absl::Status last_reload_;
};

}  // namespace temblor::server
