#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "base/clock.h"
#include "engine/scene/scene.h"
#include "server/status/alarm.h"

namespace temblor::server {

// How long an open room may make no sound. An empty limit means for ever.
struct RoomLimits {
  std::optional<std::chrono::milliseconds> silent = std::chrono::minutes(5);
  std::optional<std::chrono::milliseconds> muted = std::chrono::hours(1);
  double silent_db = -70;  // On the peaks of its loudest speaker.
};

struct SiteLimits {
  RoomLimits usual;
  std::map<std::string, RoomLimits> by_name;

  const RoomLimits& Of(const std::string& room) const;
};

// Times each room's silence and mute. Only the time for which it is open counts. Any thread may
// call any method.
class RoomMonitor {
 public:
  // A node reports its peaks every second, and none of them may be missed.
  static constexpr std::chrono::milliseconds kObserveEvery{400};

  RoomMonitor(SiteLimits limits, const Clock& clock)
      : limits_(std::move(limits)), clock_(clock), observed_(clock.Now()) {}

  // These two need a status with its rooms and nodes.
  void Observe(const v1::Status& status);
  // Fills in the silences, and the alarms.
  void Describe(const Scene& scene, v1::Status& status) const;

  // The alarms that may be absent only because their time is not up, or the room is closed.
  std::set<AlarmKey> Undecided() const;

 private:
  struct Room {
    std::chrono::nanoseconds silent{};
    std::optional<std::chrono::nanoseconds> muted;
    bool heard = false;  // Since the start, a mute, or a silence that was too long.
  };

  const SiteLimits limits_;
  const Clock& clock_;
  mutable std::mutex mutex_;
  LocalTime observed_;
  std::map<std::string, Room> rooms_;
};

}  // namespace temblor::server
