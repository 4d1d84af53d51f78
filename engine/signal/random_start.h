// Makes the scene's seed count in a model that has no chance of its own.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "engine/math/random.h"
#include "engine/model/idle_default.h"

namespace temblor {

inline constexpr char kRandomStart[] = "random_start";

inline Parameter RandomStartParameter(std::string help) {
  return {.name = kRandomStart,
          .type = Parameter::Type::kSwitch,
          .live = false,
          .help = std::move(help),
          .revision = 3};
}

// Call from `prepare`.
inline void PrepareRandomStart(const ModelSource& source, ModelInfo& own) {
  if (source.seed == 0) AdoptIdleDefault(kRandomStart, source, own);
}

// The numbers that move the model's start, or none if it starts as written. They are not those that
// the model draws from the same seed as it plays.
inline std::optional<Random> RandomStart(const ModelSetup& setup) {
  if (setup.seed == 0 || !setup.parameters.Switch(kRandomStart)) return std::nullopt;
  return Random(Random(~setup.seed).Next());
}

}  // namespace temblor
