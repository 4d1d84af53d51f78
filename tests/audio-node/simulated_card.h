#pragma once

#include <memory>
#include <span>
#include <vector>

#include "audio-node/device/driver.h"
#include "engine/math/random.h"
#include "tests/audio-node/conditions.h"

namespace temblor::node {

// A sound card with eight outputs and a crystal of its own.
class SimulatedCard {
 public:
  struct Buffer {
    std::span<const float> frames;
    int channels = 1;
    LocalTime sounds_at;
  };

  SimulatedCard(const Conditions& conditions, const Clock& clock)
      : conditions_(conditions), clock_(clock), random_(conditions.seed + 1) {}

  std::unique_ptr<Driver> Open(const DeviceRequest& request);
  int openings() const { return openings_; }

  // Callbacks stop without a word, and the card cannot be found until it is plugged in again.
  void Unplug();
  void Plug() { plugged_ = true; }
  // Its clock stands still for a moment, as in an xrun.
  void Lose(Seconds time);

  LocalTime next_callback() const { return next_callback_; }
  Buffer Callback();

 private:
  class CardDriver;

  LocalTime TimeOfCallback(int64_t count) const;

  const Conditions conditions_;
  const Clock& clock_;
  Random random_;
  bool plugged_ = true;
  int openings_ = 0;
  CallbackQueues* queues_ = nullptr;
  LocalTime started_;
  int64_t callbacks_ = 0;
  LocalTime next_callback_ = LocalTime::max();
  std::vector<float> frames_;
};

}  // namespace temblor::node
