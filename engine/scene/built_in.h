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

}  // namespace temblor
