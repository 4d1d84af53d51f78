#include "server/installation/scene_reloader.h"

#include "base/log.h"
#include "engine/timeline/engine_replica.h"
#include "server/installation/session_start.h"
#include "server/log/commit_wait.h"
#include "server/log/reader.h"
#include "server/status/alarm.h"
#include "server/status/server_status.h"

namespace temblor::server {
namespace {

// For an engine that is too slow to get through a crossfade.
constexpr std::chrono::seconds kLongestCrossfade{2};

// A second edit within the first one's crossfade would cut that short.
void AwaitCrossfade(const LiveRunner& runner, Tick edit, const TimelineSwitch& timelines,
                    const Clock& clock) {
  const Tick end = edit + std::max(EngineReplica::kOverlap, Engine::kEditGlide);
  const LocalTime deadline = clock.Now() + kLongestCrossfade;
  const auto is_past = [&](const Engine& engine) { return engine.now() >= end; };
  for (uint64_t seen = 0;
       !runner.Inspect(is_past) && !timelines.closed() && clock.Now() < deadline;)
    timelines.AwaitChange(seen, {});
}

absl::StatusOr<int> LoggedVersion(LogWriter& log, const std::filesystem::path& database,
                                  Tick tick) {
  RETURN_IF_ERROR(CommitWithin(log));
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(database));
  return reader.VersionAt(log.session().value_or(0), tick);
}

}  // namespace

SceneReloader::SceneReloader(std::shared_ptr<LiveRunner> first, const Options& options,
                             TimelineSwitch& timelines, LogWriter& log, const Clock& clock)
    : options_(options),
      timelines_(timelines),
      log_(log),
      clock_(clock),
      loaded_(options.scene->source) {
  if (const SceneSource playing = first->broadcast()->scene()->source;
      !MeanTheSame(playing, loaded_)) {
    Log("server", playing.name, " plays on as it was logged; a reload plays this version's");
    loaded_ = playing;
  }
  SetLive(std::move(first));
}

void SceneReloader::SetLive(std::shared_ptr<LiveRunner> runner) {
  const std::lock_guard lock(mutex_);
  live_ = std::make_shared<LiveSession>(std::move(runner), log_, clock_);
}

void SceneReloader::SetLastReload(absl::Status status) {
  const std::lock_guard lock(mutex_);
  last_reload_ = std::move(status);
}

std::shared_ptr<LiveSession> SceneReloader::live() const {
  const std::lock_guard lock(mutex_);
  return live_;
}

absl::Status SceneReloader::Restart(const std::shared_ptr<const Scene>& scene) {
  ASSIGN_OR_RETURN(Engine engine, StartPiece(scene, options_));
  RETURN_IF_ERROR(timelines_.ReplacePrimary([&] {
    auto runner = BeginLive(std::move(engine), kFadeOut, options_, log_, clock_);
    SetLive(runner);
    return runner;
  }));
  live()->runner()->AwaitKeptSettings();
  Log("server", "playing the changed scene as session ", log_.session().value_or(0));
  return absl::OkStatus();
}

absl::Status SceneReloader::Edit(const std::shared_ptr<const Scene>& scene,
                                 const std::string& sender, v1::ReloadReply& reply) {
  const std::shared_ptr<LiveRunner> runner = live()->runner();
  if (!scene->carries_on) NoteEditing(runner->broadcast()->timeline(), log_);
  ASSIGN_OR_RETURN(const Receipt edit, runner->Edit(scene, sender));
  runner->broadcast()->SetLead(options_.lead.value_or(scene->lead));
  // A replay follows the rooms of the scene that it began beside. This also wakes the nodes' links.
  timelines_.StopReplay();
  reply.set_carried_on(true);
  reply.set_tick(Count(edit.tick));
  reply.mutable_notes()->Add(edit.notes.begin(), edit.notes.end());
  reply.set_version(LoggedVersion(log_, options_.database, edit.tick).value_or(0));
  Log("server", "carrying on with the edited scene",
      reply.version() > 0 ? absl::StrCat(", version ", reply.version())
                          : ", which is not in the log yet");
  for (const std::string& note : edit.notes) Log("server", note);
  AwaitCrossfade(*runner, edit.tick, timelines_, clock_);
  return absl::OkStatus();
}

absl::StatusOr<v1::ReloadReply> SceneReloader::Play(const std::shared_ptr<const Scene>& scene,
                                                    Mode mode, const std::string& sender) {
  v1::ReloadReply reply;
  reply.set_changed(scene->source != loaded_ || mode == v1::ReloadRequest::RESTART);
  const bool carry_on = mode == v1::ReloadRequest::MODE_UNSPECIFIED
                            ? scene->carries_on
                            : mode == v1::ReloadRequest::CARRY_ON;
  if (reply.changed()) {
    reply.set_version(1);
    RETURN_IF_ERROR(carry_on ? Edit(scene, sender, reply) : Restart(scene));
    loaded_ = scene->source;
  }
  *reply.mutable_session() = ToSessionRef(timelines_.primary()->broadcast()->info());
  return reply;
}

absl::StatusOr<v1::ReloadReply> SceneReloader::LoadAndPlay(Mode mode, const std::string& sender) {
  const absl::StatusOr<std::shared_ptr<const Scene>> scene = options_.load_scene();
  absl::StatusOr<v1::ReloadReply> reply = scene.ok() ? Play(*scene, mode, sender) : scene.status();
  if (!reply.ok()) Log("server", "the old scene plays on: ", reply.status().message());
  SetLastReload(reply.status());
  return reply;
}

absl::StatusOr<v1::ReloadReply> SceneReloader::Reload(Mode mode, const std::string& sender) {
  if (!options_.load_scene) return absl::FailedPreconditionError("this server has no scene file");
  if (!v1::ReloadRequest::Mode_IsValid(mode)) return Invalid("mode must be CARRY_ON or RESTART");
  const std::lock_guard lock(reload_mutex_);
  absl::StatusOr<v1::ReloadReply> reply = LoadAndPlay(mode, sender);
  if (reply.ok() && !reply->changed()) Log("server", "the scene has not changed");
  return reply;
}

void SceneReloader::ReloadSaved() {
  const std::lock_guard lock(reload_mutex_);
  LoadAndPlay(v1::ReloadRequest::MODE_UNSPECIFIED, "watch").IgnoreError();
}

absl::StatusOr<v1::ReloadReply> SceneReloader::Apply(const std::shared_ptr<const Scene>& scene,
                                                     Mode mode, const std::string& sender,
                                                     const std::function<absl::Status()>& save) {
  const std::lock_guard lock(reload_mutex_);
  if (timelines_.closed()) return absl::UnavailableError("the server is stopping");
  if (!scene->carries_on && mode == v1::ReloadRequest::CARRY_ON)
    NoteEditing(live()->runner()->broadcast()->timeline(), log_);
  RETURN_IF_ERROR(save());
  SetLastReload(absl::OkStatus());
  return Play(scene, mode, sender);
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
