#pragma once

#include "engine/model/sound.h"

namespace temblor {

// The mean square of an instrument's voices over one tick, after its gain, as if none cancelled.
double PowerOfVoices(const Sound& sound);

}  // namespace temblor
