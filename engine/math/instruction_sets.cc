#include "engine/math/instruction_sets.h"

#include <hwy/targets.h>

namespace temblor {

std::vector<std::string> InstructionSets() {
  std::vector<std::string> names;
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    names.emplace_back(hwy::TargetName(target));
  }
  return names;
}

InstructionSetChoice::InstructionSetChoice(const std::string& name) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (name == hwy::TargetName(target)) hwy::SetSupportedTargetsForTest(target);
  }
}

InstructionSetChoice::~InstructionSetChoice() { hwy::SetSupportedTargetsForTest(0); }

}  // namespace temblor
