#pragma once

#include "engine/core/status.h"
#include "temblor/v1/description.pb.h"

namespace temblor {

// The number that a parameter of an instrument or a room stands at, or 0 if it has no such one.
inline double ValueOf(const v1::PartState& part, string_view parameter) {
  for (const v1::PartState::Parameter& each : part.parameters()) {
    if (each.name() == parameter) return each.value();
  }
  return 0;
}

}  // namespace temblor
