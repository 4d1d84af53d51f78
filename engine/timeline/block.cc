#include "engine/timeline/block.h"

#include <algorithm>

namespace temblor {

std::vector<Input> InputsAt(const std::vector<TimedInput>& inputs, Tick tick) {
  std::vector<Input> due;
  auto next = std::partition_point(inputs.begin(), inputs.end(),
                                   [&](const TimedInput& input) { return input.tick < tick; });
  for (; next != inputs.end() && next->tick == tick; ++next) due.push_back(next->input);
  return due;
}

}  // namespace temblor
