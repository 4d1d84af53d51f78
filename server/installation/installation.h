#pragma once

#include <memory>
#include <optional>
#include <thread>

#include "server/installation/scene_reloader.h"
#include "server/notify/notifier.h"
#include "server/status/node_registry.h"
#include "server/status/room_monitor.h"
#include "server/status/sensor_registry.h"

namespace temblor::server {

// Owns all of a server but its network interfaces. Any thread may call any method.
class Installation {
 public:
  // It plays from now on. `clock` must outlive it.
  static absl::StatusOr<std::unique_ptr<Installation>> Open(const Options& options, Clock& clock);

  // Ends the timelines or leaves them playing, and waits for the log.
  void Close(ShutdownMode mode);

  TimelineSwitch& timelines() { return timelines_; }
  NodeRegistry& nodes() { return nodes_; }
  SensorRegistry& sensors() { return sensors_; }
  const std::filesystem::path& database() const { return options_.database; }
  const Options& options() const { return options_; }
  const Clock& clock() const { return clock_; }

  // Both are FailedPrecondition on a server that only replays.
  absl::StatusOr<SceneReloader*> reloader();
  absl::StatusOr<std::shared_ptr<LiveSession>> live();

  // The primary runner's.
  std::shared_ptr<const Scene> scene() const { return timelines_.primary()->broadcast()->scene(); }
  bool replaying() const { return timelines_.Audible()->broadcast()->info().replay; }
  bool editable() const { return reloader_ && options_.edit; }
  // Whether this server only replays, and the replay has played to its end.
  bool Finished() const { return !log_ && timelines_.primary()->Over(); }

  v1::Status Describe() const;

 private:
  Installation(Options options, std::unique_ptr<LogWriter> log,
               std::shared_ptr<TimelineRunner> primary, Clock& clock);

  // Alarms must be found and sent though nobody asks for a status.
  void StartMonitoring();

  const Options options_;
  Clock& clock_;
  const std::unique_ptr<LogWriter> log_;
  TimelineSwitch timelines_;
  std::optional<SceneReloader> reloader_;
  NodeRegistry nodes_;
  SensorRegistry sensors_;
  RoomMonitor rooms_;
  std::optional<Notifier> notifier_;
  std::jthread monitor_;
  std::jthread watcher_;  // Of the scene's file.
};

}  // namespace temblor::server
