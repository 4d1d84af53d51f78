// Coupled harmonic oscillators, after Rodney DuPlessis's CHON. See
// docs/reference/instruments/lattice.md.
#pragma once

#include <array>

#include "engine/model/model.h"

namespace temblor::lattice {

// The choices of the parameter `axes`.
inline constexpr std::array kAxisSets = {"x", "y", "z", "xy", "xz", "yz", "xyz"};

// In the order of ModelInfo::actions.
enum ActionNumber { kGrab, kDrag, kRelease, kPush, kKick };

// In the order of ModelInfo::outputs. The first three are each followed by their y and z.
enum OutputNumber {
  kDisplacement = 0,
  kVelocity = 3,
  kCrossing = 6,
  kEnergy = 9,
  kPan,
  kHeld,
  kTotalEnergy,
};

std::vector<Parameter> ParameterTable();
std::vector<ParameterGroup> ParameterGroups();
const ModelInfo& Info();

}  // namespace temblor::lattice
