#pragma once

#include <span>

#include "engine/synthesis/renderer.h"

namespace temblor::cli {

// Brings a new engine and a new renderer to `tick`, so that they go on to give the samples of a
// whole render. It renders only as much of the way as a renderer could remember. `first_inputs`
// are those of tick 0, if that is on the way.
void SkipTo(Tick tick, std::span<const Input> first_inputs, Engine& engine, Renderer& renderer);

}  // namespace temblor::cli
