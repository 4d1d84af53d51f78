// Plays scenes in tests.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::test {

// From TOML text, or a built-in scene's name.
absl::StatusOr<std::shared_ptr<const Scene>> TryScene(const std::string& text_or_name,
                                                      std::vector<std::string> overrides = {},
                                                      Assets assets = {});
std::shared_ptr<const Scene> MakeScene(const std::string& text_or_name,
                                       std::vector<std::string> overrides = {}, Assets assets = {});

// All but the table.
std::vector<const ModelInfo*> SoundingModels();

// An assignment such as "sand.h=2" at a tick.
TimedInput SetAt(const Scene& scene, int64_t tick, const std::string& assignment);

// By speaker, then by frame.
using Recording = std::vector<std::vector<float>>;

// Renders every speaker from where the engine is, with a new renderer.
Recording Record(Engine& engine, Ticks length, const std::vector<TimedInput>& inputs = {});
Recording Record(const std::shared_ptr<const Scene>& scene, Ticks length,
                 const std::vector<TimedInput>& inputs = {});

// The first instrument's trace after some steps, by column.
std::map<std::string, double> TraceAt(const Scene& scene, int64_t steps);

}  // namespace temblor::test
