#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "server/installation/visit_tracker.h"
#include "server/timeline/live_runner.h"

namespace temblor::server {

// A visitor who passed longer ago than this would not connect the sound with their passing.
inline constexpr std::chrono::seconds kOldestEvent{2};

// Decides which of the sensors' events and readings are played. Any thread may call any method.
class SensorAdmission {
 public:
  struct Firing {
    double value = 0;
    std::string id;
    std::chrono::milliseconds age{0};
    std::string gateway;
    std::optional<double> pitch;         // Of a note.
    std::optional<bool> repeat = false;  // Of someone who stays, if its gateway can tell.
  };
  enum class Outcome { kPlayed, kDuplicate, kTooOld, kRecovering, kReplaying };
  struct Verdict {
    Outcome outcome = Outcome::kPlayed;
    std::optional<Answer> answer;  // Absent if the event is in the log already.
    bool new_visit = false;
  };

  // All must outlive this.
  SensorAdmission(LiveRunner& runner, const LogWriter& log, const Clock& clock);

  // An event that is not played is logged all the same, and may count as a visitor. A note, like a
  // reading, does not ask for a commit of its own.
  Verdict Fire(const SensorSpec& sensor, const Firing& firing, bool replaying);
  // Plays and logs the readings that a route uses, all in one tick, or else refuses them all.
  absl::Status Read(std::span<const Input> readings, const std::string& gateway);

 private:
  Outcome Judge(const SensorConfig& sensor, const Firing& firing, bool replaying) const;

  LiveRunner& runner_;
  const LogWriter& log_;
  const Clock& clock_;

  std::mutex mutex_;
  std::shared_ptr<const Scene> scene_;
  std::vector<bool> routed_;  // By its sensors.
  std::map<std::string, SensorFiring> last_played_;
  std::map<std::string, VisitTracker> visits_;
  // A retry may come before the log has the event, and must wait as the first try does.
  std::deque<std::pair<std::string, Answer>> recent_;
};

}  // namespace temblor::server
