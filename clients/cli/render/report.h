// What `temblor render` says of the sound that it wrote.
#pragma once

#include <string>

#include "engine/loudness/loudness_meter.h"
#include "engine/synthesis/output_stage.h"

namespace temblor::cli {

struct RenderReport {
  Tick first;
  int channels = 0;
  Loudness loudness;
  Limiting limiting;
};

// Times are in seconds on the timeline, as `--from` takes them.
std::string AsText(const RenderReport& report);
std::string AsJson(const RenderReport& report);

}  // namespace temblor::cli
