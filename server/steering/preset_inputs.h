// What a saved preset holds, and what recalling it does. A preset leaves alone whatever a route
// writes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/timeline/pending_settings.h"

namespace temblor::server {

// Inputs that give every instrument these settings, whatever it has before. `settings` are by part.
std::vector<Input> CapturePreset(const Scene& scene, std::span<const PartSettings> settings,
                                 bool with_combination);

// Those of a preset's inputs that fit a scene which may have been edited since. They follow an
// instrument that was renamed, if it is clear which. What was done otherwise is added to `notes`.
std::vector<Input> FitPreset(const Scene& scene, std::vector<Input> preset,
                             std::vector<std::string>& notes);

// The fewest inputs that bring the instruments from `now` to a preset that fits.
std::vector<Input> ChangesForPreset(const PendingSettings& now, std::span<const Input> preset);

}  // namespace temblor::server
