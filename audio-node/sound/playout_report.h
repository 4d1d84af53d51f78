// What a node that is sounding on a device tells the server, and what counts as a problem.
#pragma once

#include "audio-node/sound/report.h"
#include "engine/synthesis/renderer.h"

namespace temblor::node {

// Takes the renderer's peaks.
void ReportRendering(Renderer& renderer, Report& report);

// `steady_speed` is in seconds of the timeline per second of the sound card.
void ReportDrift(double steady_speed, Report& report);

}  // namespace temblor::node
