#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>

#include "server/installation/options.h"
#include "server/installation/sensor_admission.h"
#include "server/status/node_registry.h"
#include "server/status/sensor_registry.h"
#include "server/steering/presets.h"
#include "server/timeline/live_runner.h"
#include "server/timeline/timeline_switch.h"

namespace temblor::server {

inline constexpr double kMaxTrimMs = 500;

// The live session, which a server that only replays lacks, and a reload replaces.
struct Live {
  Live(std::shared_ptr<LiveRunner> opened, LogWriter& writer, const Clock& clock)
      : log(writer),
        runner(std::move(opened)),
        presets(scene(), log),
        sensors(*runner, log, clock) {}

  const Scene& scene() const { return runner->broadcast()->scene(); }

  LogWriter& log;
  const std::shared_ptr<LiveRunner> runner;
  Presets presets;
  SensorAdmission sensors;
};

// All of a server but its network interfaces. Any thread may call any method.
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
  // The primary runner's.
  std::shared_ptr<const Scene> scene() const {
    return timelines_.primary()->broadcast()->info().scene;
  }
  // Whether this server only replays, and the replay has played to its end.
  bool Finished() const { return !log_ && timelines_.primary()->Over(); }

  // FailedPrecondition on a server that only replays.
  absl::StatusOr<std::shared_ptr<Live>> live() const;
  bool replaying() const { return timelines_.Audible()->broadcast()->info().replay; }

  // Plays inputs on the live timeline, and waits until they are in the log.
  absl::StatusOr<Receipt> Play(Request request);
  absl::Status SetTrim(const std::string& node, double latency_ms);
  // Gives the tick at which the replay starts.
  absl::StatusOr<Tick> StartReplay(const v1::StartReplayRequest& request);
  // Plays the scene as its file now stands, as a new session. False if it has not changed.
  absl::StatusOr<bool> Reload();

  v1::Status Describe() const;

 private:
  Installation(Options options, std::unique_ptr<LogWriter> log,
               std::shared_ptr<TimelineRunner> primary, const KeptValues& trims, Clock& clock);

  absl::StatusOr<bool> PlayChangedScene();
  void SetLive(std::shared_ptr<LiveRunner> runner);

  const Options options_;
  Clock& clock_;
  const std::unique_ptr<LogWriter> log_;

  std::mutex reload_mutex_;
  mutable std::mutex mutex_;
  std::shared_ptr<Live> live_;
  absl::Status last_reload_;

  TimelineSwitch timelines_;
  NodeRegistry nodes_;
  SensorRegistry sensors_;
};

// Waits for the runner's answer, and fails also if the inputs play without being in the log.
absl::StatusOr<Receipt> AwaitCommit(const Answer& answer);

}  // namespace temblor::server
