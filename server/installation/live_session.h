#pragma once

#include <memory>
#include <string>

#include "server/installation/sensor_admission.h"
#include "server/steering/presets.h"
#include "server/timeline/live_runner.h"

namespace temblor::server {

// The session that is being played, as operators and sensors reach it. A server that only replays
// has none, and a reload replaces it. Any thread may call any method.
class LiveSession {
 public:
  // `log` and `clock` must outlive it.
  LiveSession(std::shared_ptr<LiveRunner> runner, LogWriter& log, const Clock& clock)
      : log_(log),
        runner_(std::move(runner)),
        presets_(scene(), log.settings()),
        sensors_(*runner_, log, clock) {}

  const Scene& scene() const { return runner_->broadcast()->scene(); }
  const std::shared_ptr<LiveRunner>& runner() const { return runner_; }
  LogWriter& log() { return log_; }
  const Presets& presets() const { return presets_; }
  SensorAdmission& sensors() { return sensors_; }

  // These four wait until their change is in the log. While the rooms hear a replay, only the rooms
  // can be steered.
  absl::StatusOr<Receipt> Play(Request request, bool replaying);
  absl::StatusOr<Receipt> RecallPreset(const std::string& name, const std::string& sender,
                                       bool replaying);
  absl::Status SavePreset(const std::string& name, bool with_combination);
  absl::Status DeletePreset(const std::string& name);

 private:
  LogWriter& log_;
  const std::shared_ptr<LiveRunner> runner_;
  Presets presets_;
  SensorAdmission sensors_;
};

std::vector<LoggedInput> SentBy(const std::string& sender, std::vector<Input> inputs);

// Waits for the runner's answer, and fails also if the inputs play without being in the log.
absl::StatusOr<Receipt> AwaitCommit(const Answer& answer);

}  // namespace temblor::server
