#pragma once

#include <vector>

namespace temblor {

inline constexpr int kMaxCombinations = 100000;

// A parameter that steps through a set of values.
struct Cycle {
  int row = 0;  // In the model's parameter table.
  std::vector<double> values;
};

int CombinationCount(const std::vector<Cycle>& cycles);

// Which of each cycle's values combination `number` takes (Elmer, Appendix C). Every combination
// occurs once per round, and neighbours differ in as many parameters as they can.
std::vector<int> CombinationIndices(const std::vector<Cycle>& cycles, int number);

}  // namespace temblor
