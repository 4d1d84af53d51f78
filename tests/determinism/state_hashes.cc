// Plays every model under seeded steering with each instruction set of this computer, and compares
// the states' hashes with the pinned ones. With no argument it prints the file that pins them.
#include <fstream>
#include <iostream>
#include <sstream>

#include <absl/strings/str_format.h>

#include "engine/math/instruction_sets.h"
#include "engine/model/registry.h"
#include "tests/support/random_inputs.h"

namespace temblor {
namespace {

uint64_t HashOfSteering(const std::string& model) {
  const auto scene = ParseScene({.name = model, .text = test::SceneOfModel(model)}).value();
  std::string states;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Engine engine = Engine::Start(scene).value();
    for (int tick = 1; tick <= 2000; ++tick) {
      std::vector<Input> inputs;
      if (tick % 25 == 0 && seed != 0) inputs.push_back(test::AnyInput(engine, random));
      engine.Advance(inputs);
      if (tick % 100 == 0) states += engine.SavePositional().value();
    }
  }
  return HashState(states);
}

std::string Hashes() {
  std::string lines = absl::StrCat("revision ", kEngineRevision, "\n");
  for (const ModelInfo* model : Models())
    absl::StrAppendFormat(&lines, "%s %016x\n", model->name, HashOfSteering(model->name));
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
    std::cout
        << "Logged sessions depend on these. See docs/architecture.md before changing them.\n";
  return differing;
}

}  // namespace
}  // namespace temblor

int main(int argc, char** argv) {
  if (argc > 1) return temblor::CompareWith(argv[1]);
  std::cout << temblor::Hashes();
}
