#pragma once

#include "engine/model/room_controls.h"
#include "engine/synthesis/channels.h"
#include "engine/synthesis/delay_line.h"

namespace temblor {

// Does to one speaker what its room's controls asks: delay, gain and the burst that identifies it.
class SpeakerTrim {
 public:
  explicit SpeakerTrim(const SpeakerLocation& location) : location_(location) {}

  int room() const { return location_.room; }
  void Process(const RoomSound& controls, Signal& signal);

 private:
  void Delay(GainRamp frames, Signal& signal);

  SpeakerLocation location_;
  DelayLine past_{kMaxSpeakerDelayMs * kFramesPerTick + 1};
  Glide delay_;
  Glide gain_;
};

}  // namespace temblor
