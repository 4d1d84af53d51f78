#include "server/installation/scene_reloader.h"

#include "base/log.h"
#include "server/installation/session_start.h"
#include "server/status/alarm.h"

namespace temblor::server {

SceneReloader::SceneReloader(std::shared_ptr<LiveRunner> first, const Options& options,
                             TimelineSwitch& timelines, LogWriter& log, const Clock& clock)
    : options_(options),
      timelines_(timelines),
      log_(log),
      clock_(clock),
      loaded_(options.scene->source) {
  if (const SceneSource& playing = first->broadcast()->scene().source;
      !MeanTheSame(playing, loaded_)) {
    Log("server", playing.name, " plays on as it was logged; a reload starts this version's");
    loaded_ = playing;
  }
  SetLive(std::move(first));
}

void SceneReloader::SetLive(std::shared_ptr<LiveRunner> runner) {
  const std::lock_guard lock(mutex_);
  live_ = std::make_shared<LiveSession>(std::move(runner), log_, clock_);
}

std::shared_ptr<LiveSession> SceneReloader::live() const {
  const std::lock_guard lock(mutex_);
  return live_;
}

absl::StatusOr<bool> SceneReloader::PlayChangedScene() {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Scene> changed, options_.load_scene());
  if (changed->source == loaded_) return false;
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(changed));
  RETURN_IF_ERROR(timelines_.ReplacePrimary([&] {
    auto runner = BeginLive(std::move(engine), kFadeOut, options_, log_, clock_);
    SetLive(runner);
    return runner;
  }));
  loaded_ = changed->source;
  live()->runner()->AwaitKeptSettings();
  return true;
}

absl::StatusOr<bool> SceneReloader::Reload() {
  if (!options_.load_scene) return absl::FailedPreconditionError("this server has no scene file");
  const std::lock_guard reload_lock(reload_mutex_);
  absl::StatusOr<bool> changed = PlayChangedScene();
  if (!changed.ok()) {
    Log("server", "the old scene plays on: ", changed.status().message());
  } else if (*changed) {
    Log("server", "playing the changed scene as session ", log_.session().value_or(0));
  } else {
    Log("server", "the scene has not changed");
  }
  const std::lock_guard lock(mutex_);
  last_reload_ = changed.status();
  return changed;
}

void SceneReloader::Describe(v1::Status& status) const {
  const std::lock_guard lock(mutex_);
  if (last_reload_.ok()) return;
  RaiseAlarm(status, "reload_failed", "",
             "The scene's file is wrong, so the old scene plays on, and the server would not "
             "start again: ",
             last_reload_.message());
}

}  // namespace temblor::server
