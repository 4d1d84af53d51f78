#pragma once

#include "engine/model/room_controls.h"
#include "engine/room/alignment.h"
#include "engine/synthesis/delay_line.h"
#include "engine/synthesis/feeds.h"

namespace temblor {

// Does to one feed what its room asks: delay, gain and the burst that identifies a speaker.
//
// A speaker's own delay and gain make up for the building. In a mix-down they would only colour the
// sound, so that has the room's volume alone.
class SpeakerTrim {
 public:
  SpeakerTrim(const RoomSpec& room, const Feed& feed, bool mixed_down);

  int room() const { return feed_.room; }
  void Process(const RoomSound& controls, Signal& signal);
  void CarryOn(const SpeakerTrim& before);
  // What the speaker's own gain would have done in the last tick, for its meter.
  float gain_left_out() const { return gain_left_out_; }

 private:
  void Delay(GainRamp frames, Signal& signal);

  Feed feed_;
  int output_;  // From 0, or -1 for an Ambisonic channel.
  bool mixed_down_;
  Alignment alignment_;
  int aligning_frames_;
  DelayLine past_;
  Smoother delay_;
  Smoother gain_;
  float gain_left_out_ = 1;
};

}  // namespace temblor
