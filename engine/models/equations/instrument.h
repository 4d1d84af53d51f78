#pragma once

#include <memory>

#include "engine/models/equations/compiling/plan.h"

namespace temblor::equations {

// The outputs go on with the states, the helpers and the events, and the actions with one to set
// each state.
enum OutputNumber { kTime, kRestarts, kFirstOwnOutput };
enum ActionNumber { kRestart, kKick, kFirstSetter };

inline constexpr uint32_t kIn3dSince = 3;  // The engine revision; see Plan::in_3d.

// What ModelInfo::create is for an instrument of equations.
struct Creator {
  std::unique_ptr<Model> operator()(const ModelSetup& setup) const;

  std::shared_ptr<const Plan> plan;
  std::shared_ptr<const Plan> on_ring;  // For a state from before kIn3dSince.
};

// Null for an instrument of another model.
const Plan* PlanOf(const ModelInfo& model);

// "x", or "x[3]" where there are several copies. `copy` counts from 0.
std::string ItemName(const System& system, const Name& name, int copy);

}  // namespace temblor::equations
