// Seeded random steering, drawn from the models' own tables so that nothing is left out.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/math/random.h"
#include "engine/timeline/engine.h"

namespace temblor::test {

// An allowed value: often an end of the range, and otherwise of any magnitude.
double AnyValue(const Parameter& parameter, Random& random);

// Something that the engine, as it stands, would accept from outside. Lattices and other sizes are
// kept small, so that tests stay quick.
// It sets no parameter that came after `revision`.
Input AnyInput(const Engine& engine, Random& random, uint32_t revision = kEngineRevision);

// One instrument of this model, called "it", with a sensor, in a ring of five and a subwoofer.
std::string SceneOfModel(const std::string& model);

// Gives every table that a scene names this text, or else that of SceneOfModel.
AssetLoader TableLoader(std::string text = "");

}  // namespace temblor::test
