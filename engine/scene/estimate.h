// What a scene takes to play, by its models' own estimates.
#pragma once

#include <functional>

#include "engine/scene/part_settings.h"

namespace temblor {

// A state goes to every node and into the log every few seconds, so a live scene's is limited.
inline constexpr double kMaxStateBytes = 4 << 20;

// Estimates are rough and computers differ, so only what is well past a tick's 1,000 is certain.
inline constexpr double kHopelessTickUs = 3000;

// The most that `measure` gives in any combination, if each parameter adds to it by itself.
double LargestInCombinations(const PartSettings& settings,
                             const std::function<double(const Parameters&)>& measure);

// In the part's costliest combination, and with its parameters' lists.
Cost Estimate(const PartSettings& settings);

// A part as the scene starts, but with each parameter that a route writes at the end of the route's
// range at which `measure` gives more, and after each cue with which it does.
PartSettings WithLargestRouted(const Scene& scene, int part,
                               const std::function<double(const Parameters&)>& measure);

absl::Status TooSlowError(double tick_us);

// Refuses a state that is too large to be served.
absl::Status CheckStateSize(double bytes);

}  // namespace temblor
