#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "server/installation/live_session.h"
#include "server/installation/options.h"
#include "server/timeline/timeline_switch.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

// Holds the live session, and changes its scene: as an edit, or by replacing it with a new one. Any
// thread may call any method.
class SceneReloader {
 public:
  using Mode = v1::ReloadRequest::Mode;

  // `first` is the primary of `timelines`. The references must outlive this.
  SceneReloader(std::shared_ptr<LiveRunner> first, const Options& options,
                TimelineSwitch& timelines, LogWriter& log, const Clock& clock);

  std::shared_ptr<LiveSession> live() const;

  // Plays the scene as its file now stands. An edit has been logged and has finished its glides by
  // the time that this returns.
  absl::StatusOr<v1::ReloadReply> Reload(Mode mode, const std::string& sender);
  // The same for a file that has been saved, which says nothing if it is what plays.
  void ReloadSaved();
  // Plays `scene` if `save` succeeds, with no reload between the two.
  absl::StatusOr<v1::ReloadReply> Apply(const std::shared_ptr<const Scene>& scene, Mode mode,
                                        const std::string& sender,
                                        const std::function<absl::Status()>& save);

  // Raises the alarm of a reload that failed.
  void Describe(v1::Status& status) const;

 private:
  // These need `reload_mutex_`.
  absl::StatusOr<v1::ReloadReply> LoadAndPlay(Mode mode, const std::string& sender);
  absl::StatusOr<v1::ReloadReply> Play(const std::shared_ptr<const Scene>& scene, Mode mode,
                                       const std::string& sender);
  absl::Status Edit(const std::shared_ptr<const Scene>& scene, const std::string& sender,
                    v1::ReloadReply& reply);
  absl::Status Restart(const std::shared_ptr<const Scene>& scene);

  void SetLive(std::shared_ptr<LiveRunner> runner);
  void SetLastReload(absl::Status status);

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
