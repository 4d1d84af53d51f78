// What a word means to a switch.
#pragma once

#include "base/sensor_config.h"

namespace temblor::gateway {

enum class SwitchWord { kOff, kOn, kPress };

// The longest of the usual words or phrases that `text` begins with.
string_view UsualSwitchWordAt(string_view text);

// `phrase`, if `text` begins with it as words of their own: in any letter case, and with "-" or "_"
// for a space.
string_view WholePhraseAt(string_view text, string_view phrase);

// By the sensor's `on`, `off`, `invert` and `momentary`. A button's word that is not among its own
// is NotFound, since it may be for another sensor.
absl::StatusOr<SwitchWord> ReadSwitchWord(const SensorConfig& sensor, string_view word);

}  // namespace temblor::gateway
