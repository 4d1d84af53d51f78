// Plays every model under seeded steering with each instruction set of this computer, and compares
// the states' hashes with the pinned ones. With no argument it prints the file that pins them.
#include <fstream>
#include <iostream>
#include <sstream>

#include <absl/strings/str_format.h>

#include "engine/math/instruction_sets.h"
#include "engine/model/registry.h"
#include "tests/support/pinned_scenes.h"
#include "tests/support/random_inputs.h"

namespace temblor {
namespace {

// Revision 1 was pinned in the positional layout.
uint64_t HashOfSteering(const SceneSource& source, uint32_t revision) {
  const auto scene = std::make_shared<Scene>(*ParseScene(source, test::TableLoader()).value());
  scene->revision = revision;  // As for a session that was logged then.
  std::string states;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Engine engine = Engine::Start(scene).value();
    for (int tick = 1; tick <= 2000; ++tick) {
      std::vector<Input> inputs;
      if (tick % 25 == 0 && seed != 0) inputs.push_back(test::AnyInput(engine, random, revision));
      // The scenes of many copies would take long at any rate.
      if (!inputs.empty() && inputs[0].name == "rate_hz" &&
          source.name.find(':') != std::string::npos)
        inputs.clear();
      engine.Advance(inputs);
      if (tick % 100 == 0)
        states += engine.revision() == 1 ? engine.SavePositional().value() : engine.Save();
    }
  }
  return HashState(states);
}

std::string Hashes() {
  std::string lines;
  for (uint32_t revision = kFirstRevision; revision <= kEngineRevision; ++revision) {
    const auto add = [&](const SceneSource& source) {
      absl::StrAppendFormat(&lines, "%s %016x\n", source.name, HashOfSteering(source, revision));
    };
    absl::StrAppend(&lines, "revision ", revision, "\n");
    for (const ModelInfo* model : Models()) {
      if (model->revision == revision) add({model->name, test::SceneOfModel(model->name)});
    }
    for (const SceneSource& source : test::PinnedScenes(revision)) add(source);
  }
  return lines;
}

int CompareWith(const char* path) {
  std::stringstream pinned;
  pinned << std::ifstream(path).rdbuf();
  int differing = 0;
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    const std::string hashes = Hashes();
    std::cout << name << (hashes == pinned.str() ? ": identical\n" : ": DIFFERENT\n" + hashes);
    differing += hashes == pinned.str() ? 0 : 1;
  }
  if (differing > 0)
    std::cout << "Logged sessions depend on these. See docs/reference/architecture.md before "
                 "changing them.\n";
  return differing;
}

}  // namespace
}  // namespace temblor

int main(int argc, char** argv) {
  if (argc > 1) return temblor::CompareWith(argv[1]);
  std::cout << temblor::Hashes();
}
