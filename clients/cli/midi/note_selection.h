// What `temblor midi` sends, and how. docs/reference/midi.md describes the options.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::midi {

// As written: NAME[=NOTE][@CHANNEL[-CHANNEL]].
struct NoteSource {
  std::string name;
  std::optional<int> note;
  std::vector<int> channels;  // From 1. Empty for the usual ones.
};

absl::StatusOr<NoteSource> ParseNoteSource(string_view text);

struct NoteSelection {
  std::optional<std::vector<NoteSource>> bells;  // Without it, every instrument's.
  std::vector<NoteSource> pulses;
  std::vector<NoteSource> events;

  double full_level = 0.2;     // The level of a bell that has the highest velocity.
  double length = 1;           // Of a bell's note, as a share of its decay.
  std::optional<double> bend;  // The synthesizer's range, in semitones.
  int most_per_second = 500;   // About what a MIDI cable carries.
};

}  // namespace temblor::midi
