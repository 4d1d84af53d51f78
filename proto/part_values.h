#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"
#include "temblor/v1/control.pb.h"

namespace temblor {

// The number that a parameter of an instrument or a room stands at, or 0 if it has no such one.
inline double ValueOf(const v1::PartState& part, string_view parameter) {
  for (const v1::PartState::Parameter& each : part.parameters()) {
    if (each.name() == parameter) return each.value();
  }
  return 0;
}

// "stones is soloed" and the like, for each instrument whose switch in the mixer is on.
inline std::vector<std::string> MixerStates(const v1::Status& status) {
  std::vector<std::string> states;
  for (const v1::PartState& instrument : status.instruments()) {
    const bool muted = ValueOf(instrument, "mute") != 0;
    if (ValueOf(instrument, "solo") != 0) {
      states.push_back(instrument.name() + (muted ? " is soloed but muted" : " is soloed"));
    } else if (muted) {
      states.push_back(instrument.name() + " is muted");
    }
  }
  return states;
}

}  // namespace temblor
