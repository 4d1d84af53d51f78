#pragma once

#include "base/log.h"
#include "engine/timeline/engine.h"

namespace temblor::cli {

// What a server would have raised as alarms.
inline void ReportFaults(const Engine& engine) {
  for (int part = 0; part < engine.scene().parts(); ++part) {
    if (const std::optional<Fault> fault = engine.part(part).model().LastFault())
      Log("scene", engine.scene().part(part).name, " ", fault->what);
  }
}

}  // namespace temblor::cli
