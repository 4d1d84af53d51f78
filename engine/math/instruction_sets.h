// The vector instructions that the engine chooses among when it starts.
#pragma once

#include <string>
#include <vector>

namespace temblor {

// Those that this computer has, best first, such as "AVX3" or "NEON".
std::vector<std::string> InstructionSets();

// Uses only one of them for as long as it lives, in every thread. For tests and benchmarks.
class InstructionSetChoice {
 public:
  explicit InstructionSetChoice(const std::string& name);
  InstructionSetChoice(const InstructionSetChoice&) = delete;
  InstructionSetChoice& operator=(const InstructionSetChoice&) = delete;
  ~InstructionSetChoice();
};

}  // namespace temblor
