#pragma once

#include <span>

#include "engine/timeline/engine.h"
#include "server/log/stretch.h"

namespace temblor::server {

// How long after a state of this size the next is logged. Closer states make for faster seeks and a
// larger log.
Ticks StateInterval(size_t state_bytes);

// Picks out of a playing engine what the log keeps. One thread at a time may use it.
class Recorder {
 public:
  explicit Recorder(const Clock& clock) : clock_(clock) {}

  // Adds all that is needed to play on from where the engine stands.
  void Start(const Engine& engine, LocalTime sounds_at, Stretch& stretch);
  // Adds the tick just computed.
  void Record(const Engine& engine, LocalTime sounds_at, std::span<const LoggedInput> inputs,
              Stretch& stretch);
  void AddState(const Engine& engine, Stretch& stretch);

 private:
  void MarkClock(Tick tick, LocalTime sounds_at, Stretch& stretch);
  void Reach(Tick tick, LocalTime sounds_at, Stretch& stretch) const;
  void MeasureLoudness(const Engine& engine, Stretch& stretch);

  const Clock& clock_;
  std::optional<ClockMark> mark_;
  Tick next_state_;
  double power_ = 0;  // Summed over this second's measurements.
  int measurements_ = 0;
};

}  // namespace temblor::server
