// A FracWave score once it has been read and grown. docs/reference/instruments/fracwave.md has the
// format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/models/fracwave/cell.h"
#include "engine/models/fracwave/growth.h"
#include "engine/text/setting.h"

namespace temblor::fracwave {

inline constexpr int kMaxLayers = 8;

// Indices in Score::cells, in the order that they play.
using Stream = std::vector<int>;

// A sound of the palette, placed in a layer. Its stream repeats for as long as it lasts.
struct Segment {
  int stream = 0;
  std::optional<int> duration_ms;  // Otherwise it is alone in its layer, and never ends.
  int ramp_ms = 0;                 // Each side of its window.
  int until_next_ms = 0;           // From its start to that of the next.
  double semitones = 0;
  double gain = 1;
};

// Segments one after another, round and round. At most two of them overlap.
struct LayerSpec {
  std::vector<Segment> segments;
  int start_ms = 0;
  double gain = 1;
  double position = 0;  // Added to the instrument's.
};

// A stream that grows by mutation. Its cells after the first are its own.
struct Walk {
  int stream = 0;
  Mutation mutation;
  uint64_t seed = 0;
};

// Which of the scores that one text can grow into. A scene starts with these values.
struct Generation {
  uint64_t number = 0;
  double reach = 1;  // Multiplies every percentage.
};

// It has cells, streams and layers, none of them empty, and does not depend on any live parameter.
struct Score {
  // Takes every walk again from its first cell. Nothing moves in memory.
  void Grow(Generation generation);

  std::vector<CellSpec> cells;
  std::vector<Stream> streams;
  std::vector<LayerSpec> layers;
  std::vector<Walk> walks;
};

std::vector<std::string> ScoreSections();

// With no sections, gives the instrument's own cell, repeating.
absl::StatusOr<Score> ReadScore(const Setting& sections, uint64_t seed);

}  // namespace temblor::fracwave
