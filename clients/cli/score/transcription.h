// Writes down what a lattice does as notes (DuPlessis, section 6.1.3).
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/scene/scene.h"
#include "engine/signal/scale.h"

namespace temblor::cli {

struct ScoreStyle {
  double seconds = 60;
  double beats_per_minute = 120;
  std::optional<int> grid;  // Notes start and end on this many places in a whole note.
  bool bend = false;

  // Otherwise, the notes are the bells.
  bool contours = false;
  double degrees_per_spacing = 7;
  std::vector<Scale> scales;  // Particles take these in turn, if there are any.
};

struct Transcription {
  std::string midi;
  int tracks = 0;  // Of particles.
  int64_t notes = 0;
  int64_t notes_out_of_range = 0;
};

// Plays the scene with its routes, and listens to the lattice at `index` among its instruments.
absl::StatusOr<Transcription> Transcribe(const std::shared_ptr<const Scene>& scene, int index,
                                         const ScoreStyle& style);

}  // namespace temblor::cli
