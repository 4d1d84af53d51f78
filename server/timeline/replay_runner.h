#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "server/log/player.h"
#include "server/timeline/room_mirror.h"

namespace temblor::server {

// How long a replay that nobody hears yet waits, so that a recording can have its first sample.
inline constexpr std::chrono::seconds kWaitForListener{10};

// Plays a logged session again, as a new timeline with the same ticks, up to where the log reached
// when it began.
class ReplayRunner final : public TimelineRunner {
 public:
  struct Setup {
    int64_t session = 0;
    Tick from;
    std::optional<Ticks> lead;                   // Default: the logged scene's.
    const TimelineRunner* live = nullptr;        // Its rooms' controls replace the logged ones.
    std::function<absl::Status()> interruption;  // Of the seek; see SessionPlayer.
  };

  // It starts shortly after the first OnJoin, or after kWaitForListener.
  static absl::StatusOr<std::shared_ptr<ReplayRunner>> Open(const LogReader& reader,
                                                            const Setup& setup, const Clock& clock);

  void OnJoin(std::optional<TimelineTime> coasting_at) override;

 private:
  ReplayRunner(SessionPlayer player, const Setup& setup, const Clock& clock);

  const Engine& engine() const override { return player_.engine(); }
  void BeginBlock() override;
  std::optional<std::vector<Input>> PlayTick() override;
  std::vector<Alarm> OwnAlarms() const override;

  SessionPlayer player_;
  const Tick first_;
  const TimelineRunner* const live_;
  std::optional<RoomMirror> mirror_;
};

}  // namespace temblor::server
