// An [[instrument.voice]], as its scene gives it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/expression/syntax.h"
#include "engine/model/assets.h"
#include "engine/signal/scale.h"

namespace temblor::equations {

enum class VoiceKind { kSine, kBell, kSample, kWave };

// The keys that take a number or an expression.
enum VoiceKey {
  kStrike,
  kSignal,
  kHz,
  kRootHz,
  kLevel,
  kDecay,
  kAttack,
  kOffset,
  kLength,
  kSpeed,
  kFade,
  kGlide,
  kAngle,
  kElevation,
  kSpread,
  kDistance,
  kVoiceKeys
};

string_view NameOf(VoiceKey key);

struct VoiceSpec {
  // Each is a factor on the voice's own.
  struct Partial {
    expression::Expression ratio;
    expression::Expression level;
    std::optional<expression::Expression> decay;
  };

  bool struck() const { return keys[kStrike].has_value(); }

  VoiceKind kind = VoiceKind::kSine;
  // Those that the kind has, with their defaults.
  std::array<std::optional<expression::Expression>, kVoiceKeys> keys;
  std::vector<Partial> partials;  // With the fundamental.
  bool in_3d = false;             // It was given an elevation, a spread or a distance.
  bool has_distance = false;
  int polyphony = 1;
  std::optional<Scale> scale;
  Clip clip;
};

}  // namespace temblor::equations
