#pragma once

#include <span>

#include "engine/timeline/engine.h"
#include "server/log/batch.h"

namespace temblor::server {

// How long after a state of this size the next is logged. Closer states make for faster seeks and a
// larger log.
Ticks StateInterval(size_t state_bytes);

// Picks out of a playing engine what the log keeps. One thread at a time may use it.
class TickRecorder {
 public:
  explicit TickRecorder(const Clock& clock) : clock_(clock) {}

  // Adds all that is needed to play on from where the engine stands.
  void Start(const Engine& engine, LocalTime sounds_at, LogBatch& batch);
  // Adds the tick just computed.
  void Record(const Engine& engine, LocalTime sounds_at, std::span<const LoggedInput> inputs,
              LogBatch& batch);
  // The engine has just been edited.
  void AddEdit(const Engine& engine, const std::string& sender, LogBatch& batch);
  void AddState(const Engine& engine, LogBatch& batch);

 private:
  void MarkClock(Tick tick, LocalTime sounds_at, LogBatch& batch);
  void Reach(Tick tick, LocalTime sounds_at, LogBatch& batch) const;
  void MeasureLoudness(const Engine& engine, LogBatch& batch);

  const Clock& clock_;
  std::optional<ClockMark> mark_;
  Tick next_state_;
  double power_ = 0;  // Summed over this second's measurements.
  int measurements_ = 0;
};

}  // namespace temblor::server
