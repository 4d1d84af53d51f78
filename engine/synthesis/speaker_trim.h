#pragma once

#include "engine/synthesis/channels.h"
#include "engine/synthesis/delay_line.h"
#include "engine/timeline/desk.h"

namespace temblor {

// Does to one speaker what its room's desk asks: delay, gain and the burst that identifies it.
class SpeakerTrim {
 public:
  explicit SpeakerTrim(const SpeakerPlace& place) : place_(place) {}

  int room() const { return place_.room; }
  void Process(const DeskSound& desk, Signal& signal);

 private:
  void Delay(Ramp frames, Signal& signal);

  SpeakerPlace place_;
  DelayLine past_{kMaxSpeakerDelayMs * kFramesPerTick + 1};
  Glide delay_;
  Glide gain_;
};

}  // namespace temblor
