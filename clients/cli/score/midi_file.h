// Writes Standard MIDI Files of format 1.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

#include "engine/core/status.h"

namespace temblor::cli {

// The file's unit of time. It divides by every grid that `temblor score` offers.
inline constexpr int kPulsesPerBeat = 960;

// Times are in pulses from the start. They must not decrease, nor reach 2^28.
class MidiTrack {
 public:
  // Tracks take the 15 melodic channels in turn, and then move on to the next port.
  static MidiTrack ForPart(int index, string_view name);
  static MidiTrack Conductor(string_view title, double beats_per_minute);

  void NoteOn(int64_t time, int key, int velocity);
  void NoteOff(int64_t time, int key);
  // Within the ±2 semitones that every synthesizer has at first.
  void Bend(int64_t time, double semitones);
  // From 0 for the left to 127 for the right.
  void Pan(int64_t time, int position);

  // The whole chunk, ending at `time`.
  std::string Finish(int64_t time) &&;

 private:
  void Event(int64_t time, std::initializer_list<int> bytes);
  void Meta(int64_t time, int type, string_view data);

  int channel_ = 0;
  int64_t time_ = 0;
  std::string events_;
};

// What precedes the tracks' chunks.
std::string MidiHeader(int tracks);

}  // namespace temblor::cli
