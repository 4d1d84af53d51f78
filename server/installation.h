#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>

#include "server/options.h"
#include "server/status/roster.h"
#include "server/status/sensor_board.h"
#include "server/steering/presets.h"
#include "server/steering/sensor_gate.h"
#include "server/timeline/conductor.h"
#include "server/timeline/stage.h"

namespace temblor::server {

inline constexpr double kMaxTrimMs = 500;

// The live session, which a server that only replays lacks, and a reload replaces.
struct Live {
  Live(std::shared_ptr<Conductor> opened, LogWriter& writer, const Clock& clock)
      : log(writer),
        conductor(std::move(opened)),
        presets(scene(), log),
        sensors(*conductor, log, clock) {}

  const Scene& scene() const { return conductor->broadcast()->scene(); }

  LogWriter& log;
  const std::shared_ptr<Conductor> conductor;
  Presets presets;
  SensorGate sensors;
};

// All of a server but its network interfaces. Any thread may call any method.
class Installation {
 public:
  // It plays from now on. `clock` must outlive it.
  static absl::StatusOr<std::unique_ptr<Installation>> Open(const Options& options, Clock& clock);

  // Ends the timelines or leaves them playing, and waits for the log.
  void Close(Parting parting);

  Stage& stage() { return stage_; }
  Roster& roster() { return roster_; }
  SensorBoard& sensor_board() { return sensor_board_; }
  const std::filesystem::path& database() const { return options_.database; }
  // The resident performance's.
  std::shared_ptr<const Scene> scene() const {
    return stage_.resident()->broadcast()->info().scene;
  }
  // Whether this server only replays, and the replay has played to its end.
  bool Finished() const { return !log_ && stage_.resident()->Over(); }

  // FailedPrecondition on a server that only replays.
  absl::StatusOr<std::shared_ptr<Live>> live() const;
  bool replaying() const { return stage_.OnAir()->broadcast()->info().replay; }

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
               std::shared_ptr<Performance> resident, const KeptValues& trims, Clock& clock);

  absl::StatusOr<bool> PlayChangedScene();
  void SetLive(std::shared_ptr<Conductor> conductor);

  const Options options_;
  Clock& clock_;
  const std::unique_ptr<LogWriter> log_;

  std::mutex reload_mutex_;
  mutable std::mutex mutex_;
  std::shared_ptr<Live> live_;
  absl::Status last_reload_;

  Stage stage_;
  Roster roster_;
  SensorBoard sensor_board_;
};

// Waits for the conductor's answer, and fails also if the inputs play without being in the log.
absl::StatusOr<Receipt> AwaitCommit(const Answer& answer);

}  // namespace temblor::server
