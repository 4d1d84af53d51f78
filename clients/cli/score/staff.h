#pragma once

#include <optional>
#include <string>

#include "clients/cli/score/midi_file.h"

namespace temblor::cli {

// One particle's part, which plays a note at a time. Times are in pulses, and must not decrease.
class Staff {
 public:
  struct Note {
    int64_t start = 0;
    int64_t end = 0;  // Unless the next note or the end of the score comes sooner.
    double hz = 440;
    int velocity = 64;
  };

  // With `bend`, a pitch bend tunes each note from the nearest key.
  Staff(MidiTrack track, bool bend) : track_(std::move(track)), bend_(bend) {}

  // Of notes that start together, the loudest is kept. One outside MIDI's keys is a rest.
  void Play(const Note& note);
  std::string Finish(int64_t end);

  int notes() const { return notes_; }
  int notes_out_of_range() const { return notes_out_of_range_; }

 private:
  void WritePending(int64_t latest_end);

  MidiTrack track_;
  bool bend_;
  std::optional<Note> pending_;
  int notes_ = 0;
  int notes_out_of_range_ = 0;
};

}  // namespace temblor::cli
