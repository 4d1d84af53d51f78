#include "engine/models/equations/inputs.h"

#include <algorithm>
#include <climits>

namespace temblor::equations {

void Inputs::Sense(const Surroundings& surroundings, const expression::Machine& machine) {
  sensed_.clear();
  for (const Plan::Input& input : plan_.inputs) {
    for (const double number : machine[input.index]) {
      const std::optional<double> value =
          number >= 1 && number <= INT_MAX
              ? surroundings.Read(input.found.source, static_cast<int>(number) - 1)
              : std::nullopt;
      sensed_.push_back(value.value_or(input.found.at_rest));
    }
  }
}

void Inputs::Deliver(expression::Machine& machine) {
  if (sensed_.empty()) return;
  std::span<const double> left = sensed_;
  for (const Plan::Input& input : plan_.inputs) {
    const std::span<const double> values = left.first(input.value.lanes);
    left = left.subspan(values.size());
    std::ranges::copy(values, machine[input.value].begin());
    for (size_t lane = 0; input.found.shape.pulse && lane < values.size(); ++lane) {
      if (values[lane] != 0) machine[input.pending][lane] = values[lane];
    }
  }
}

}  // namespace temblor::equations
