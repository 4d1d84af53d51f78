#pragma once

#include <string>

#include "clients/cli/sonify/mapping.h"

namespace temblor::cli {

// The scene's instruments, in order.
enum SonifyInstrument { kDataInstrument, kSoundInstrument };
inline constexpr int kGlidePartials = 3;  // With the fundamental.

struct SceneTarget {
  std::string file;  // The table, as the scene is to name it.
  Setting keys;      // For reading it.
  bool loop = false;
  bool steps = false;  // A glide jumps from note to note.
};

// A scene for people to read and change, with a voice for each series.
std::string SonifyScene(const DataTable& table, const Mapping& mapping, const SceneTarget& target);

}  // namespace temblor::cli
