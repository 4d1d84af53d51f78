#include "server/steering/legacy_settings.h"

#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/scene/address.h"
#include "engine/scene/resolve.h"

namespace temblor::server {
namespace {

// A choice is written by its name, so it takes a part that has the parameter to read the line. If
// the one that it names is gone, any other will do. If none has it, the input has no value.
absl::StatusOr<Input> ReadLegacyLine(string_view line, const Scene& scene) {
  ASSIGN_OR_RETURN(const auto sides, ParseAssignment(line));
  ASSIGN_OR_RETURN(const Address address, ParseAddress(sides.first));
  const absl::StatusOr<int> named = scene.FindPart(address.target);
  for (int part = 0; part < scene.parts(); ++part) {
    if (named.ok() && part != *named) continue;
    absl::StatusOr<Input> input =
        SetInput(scene, scene.part(part).name + "." + address.name, sides.second);
    if (!input.ok()) continue;
    input->target = address.target;
    return input;
  }
  const bool cycled = sides.second.text == "cycle";
  return Input{cycled ? Input::Kind::kCycle : Input::Kind::kSet, address.target, address.name};
}

// "the default 0 []" or "0 [0, -2]", as inputs to the parameter that `kept` sets.
std::vector<Input> ReadReplaced(string_view remark, const Input& kept) {
  if (absl::StartsWith(remark, "the default "))
    return {{Input::Kind::kReset, kept.target, kept.name}};
  const std::pair<string_view, string_view> values =
      absl::StrSplit(remark, absl::MaxSplits(' ', 1));
  Input list{Input::Kind::kSetList, kept.target, kept.name};
  for (const Setting& item : ParseValue(values.second).items) list.values.push_back(item.number);
  std::vector<Input> inputs = {
      {Input::Kind::kSet, kept.target, kept.name, std::nullopt, {ParseValue(values.first).number}}};
  if (!list.values.empty()) inputs.push_back(std::move(list));
  return inputs;
}

}  // namespace

void UnsetLegacyDefaults(const Scene& scene, std::vector<Input>& inputs) {
  for (Input& input : inputs) {
    const absl::StatusOr<Resolved> found = Resolve(scene, input);
    if (!found.ok() || input.kind != Input::Kind::kSet) continue;
    const PartSpec& part = scene.part(found->target);
    const Value& in_scene = part.parameters.at(found->row);
    if (in_scene.is_default() && !part.HasCycle(found->row) && in_scene.number == input.values[0]) {
      input = {Input::Kind::kReset, input.target, input.name};
    }
  }
}

absl::StatusOr<StoredInputs> ReadLegacySettings(string_view lines, const Scene& scene) {
  StoredInputs stored{.legacy = true};
  string_view remark;
  for (string_view line : absl::StrSplit(lines, '\n', absl::SkipEmpty())) {
    if (absl::ConsumePrefix(&line, "# in place of ")) {
      remark = line;
    } else {
      ASSIGN_OR_RETURN(stored.inputs.emplace_back(), ReadLegacyLine(line, scene));
    }
  }
  if (!remark.empty() && !stored.inputs.empty())
    stored.replaced = ReadReplaced(remark, stored.inputs.front());
  return stored;
}

}  // namespace temblor::server
