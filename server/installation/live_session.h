#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "server/installation/sensor_admission.h"
#include "server/steering/presets.h"
#include "server/timeline/live_runner.h"

namespace temblor::server {

// The session that is being played, as operators and sensors reach it. A server that only replays
// has none, and a restart replaces it. Any thread may call any method.
class LiveSession {
 public:
  // `log` and `clock` must outlive it.
  LiveSession(std::shared_ptr<LiveRunner> runner, LogWriter& log, const Clock& clock)
      : log_(log), runner_(std::move(runner)), sensors_(*runner_, log, clock) {}

  std::shared_ptr<const Scene> scene() const { return runner_->broadcast()->scene(); }
  const std::shared_ptr<LiveRunner>& runner() const { return runner_; }
  LogWriter& log() { return log_; }
  std::vector<Presets::Entry> ListPresets() const;
  SensorAdmission& sensors() { return sensors_; }

  absl::StatusOr<Presets::Recalled> LoadPreset(const std::string& name);

  // These five wait until their change is in the log. While the rooms hear a replay, only the rooms
  // can be steered.
  absl::StatusOr<Receipt> Play(Request request, bool replaying);
  absl::StatusOr<Receipt> RecallPreset(Presets::Recalled preset, Fade fade,
                                       const std::string& sender, bool replaying);
  // Without a name, the one that is on standby.
  absl::StatusOr<Receipt> FireCue(const std::string& name, const std::string& sender,
                                  bool replaying);
  absl::Status SavePreset(const std::string& name, bool with_combination);
  absl::Status DeletePreset(const std::string& name);

 private:
  LogWriter& log_;
  const std::shared_ptr<LiveRunner> runner_;
  std::mutex presets_mutex_;
  SensorAdmission sensors_;
};

std::vector<LoggedInput> SentBy(const std::string& sender, std::vector<Input> inputs);

// Waits for the runner's answer, and fails also if the inputs play without being in the log.
absl::StatusOr<Receipt> AwaitCommit(const Answer& answer);

}  // namespace temblor::server
