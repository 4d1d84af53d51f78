#pragma once

#include <string>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::cli {

struct NoteFile {
  std::string bytes;
  int64_t notes = 0;
};

// Plays a scene of SonifyScene's into a MIDI file, with a track of each name for its voices. A bell
// is a note, and a glide has one for each key that it dwells on.
NoteFile TranscribeSeries(Engine& engine, Ticks length, const std::vector<std::string>& names,
                          bool bells);

}  // namespace temblor::cli
