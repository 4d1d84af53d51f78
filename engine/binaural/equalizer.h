#pragma once

#include <span>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// A diffuse-field equalizer: a minimum-phase filter that undoes what the responses from `all_round`
// have in common, which is the measuring loudspeaker and the ear canal. Raw KEMAR is 17 dB louder
// at 2.5 kHz than at 300 Hz, and 20 dB softer at 40 Hz. As both ears get the same filter, their
// differences in time and level stay as measured at every frequency.
//
// Its gain gives each ear half the power of pink noise from the `front`, as a stereo pair does.
absl::StatusOr<std::vector<float>> DesignEqualizer(
    const std::vector<std::span<const float>>& all_round,
    const std::vector<std::span<const float>>& front);

}  // namespace temblor
