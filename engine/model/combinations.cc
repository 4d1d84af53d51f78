#include "engine/model/combinations.h"

#include <cstdint>
#include <numeric>

namespace temblor {

int CombinationCount(const std::vector<Cycle>& cycles) {
  int count = 1;
  for (const Cycle& cycle : cycles) count *= static_cast<int>(cycle.values.size());
  return count;
}

// The paper leaves open whether this visits every combination. It does: the earlier indices depend
// only on the number modulo Q, and adding Q to the number adds P, which is coprime to L, to this
// one.
std::vector<int> CombinationIndices(const std::vector<Cycle>& cycles, int number) {
  std::vector<int> indices;
  int64_t q = 1;
  for (const Cycle& cycle : cycles) {
    const auto length = static_cast<int64_t>(cycle.values.size());
    int64_t p = q;
    while (std::gcd(p, length) != 1) ++p;
    indices.push_back(static_cast<int>(number * p / q % length));
    q *= length;
  }
  return indices;
}

}  // namespace temblor
