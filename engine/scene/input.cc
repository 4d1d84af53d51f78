#include "engine/scene/input.h"

#include <algorithm>
#include <array>

namespace temblor {
namespace {

constexpr std::array<string_view, 7> kKindNames = {"set",    "set_list", "cycle",  "next",
                                                   "action", "reading",  "trigger"};

}  // namespace

string_view KindName(Input::Kind kind) { return kKindNames[static_cast<size_t>(kind)]; }

std::optional<Input::Kind> KindNamed(string_view name) {
  const auto* found = std::find(kKindNames.begin(), kKindNames.end(), name);
  if (found == kKindNames.end()) return std::nullopt;
  return static_cast<Input::Kind>(found - kKindNames.begin());
}

std::vector<Input> InputsAt(const std::vector<TimedInput>& inputs, Tick tick) {
  std::vector<Input> due;
  auto next = std::partition_point(inputs.begin(), inputs.end(),
                                   [&](const TimedInput& input) { return input.tick < tick; });
  for (; next != inputs.end() && next->tick == tick; ++next) due.push_back(next->input);
  return due;
}

}  // namespace temblor
