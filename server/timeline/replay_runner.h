#pragma once

#include <memory>

#include "server/log/cursor.h"
#include "server/timeline/room_mirror.h"

namespace temblor::server {

// How long a replay that nobody hears yet waits, so that a recording can have its first sample.
inline constexpr std::chrono::seconds kWaitForListener{10};

// Performs a logged session again, as a new timeline with the same ticks, up to where the log
// reached when it began.
class ReplayRunner final : public TimelineRunner {
 public:
  struct Setup {
    int64_t session = 0;
    Tick from;
    std::optional<Ticks> lead;         // Default: the logged scene's.
    std::optional<RoomMirror> mirror;  // Takes the place of the rooms' logged controls.
  };

  // It starts shortly after the first OnJoin, or after kWaitForListener.
  static absl::StatusOr<std::shared_ptr<ReplayRunner>> Open(const LogReader& reader, Setup setup,
                                                            const Clock& clock);

  void OnJoin(std::optional<TimelineTime> coasting_at) override;

 private:
  ReplayRunner(const LogReader& reader, Setup setup, Engine engine, Tick end, const Clock& clock);

  const Engine& engine() const override { return engine_; }
  std::optional<std::vector<Input>> PlayTick() override;
  absl::StatusOr<std::vector<Input>> LoggedInputs();

  Engine engine_;
  const Tick first_;
  const Tick end_;
  LogCursor cursor_;
  Block block_;
  std::optional<RoomMirror> mirror_;
};

}  // namespace temblor::server
