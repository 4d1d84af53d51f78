#pragma once

#include <string>
#include <vector>

namespace temblor {

struct BuiltInScene {
  std::string name;
  std::string text;
};

// The files of scenes/, by name.
std::vector<BuiltInScene> BuiltInScenes();
// Those of scenes/starting-points/, which `temblor new` writes.
std::vector<BuiltInScene> StartingPoints();
// Those of scenes/sounds/, which make the recordings that a scene can name as "built-in:NAME".
// People's scenes depend on them, so they never change.
std::vector<BuiltInScene> BuiltInSounds();

}  // namespace temblor
