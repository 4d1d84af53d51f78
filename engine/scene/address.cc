#include "engine/scene/address.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/model/table_reader.h"
#include "engine/scene/resolve.h"

namespace temblor {
namespace {

// With the scene's own spelling.
absl::StatusOr<Input> Respelt(const Scene& scene, Input input) {
  ASSIGN_OR_RETURN(const Resolved found, Resolve(scene, input));
  const PartSpec& part = scene.part(found.target);
  input.target = part.name;
  if (input.kind == Input::Kind::kCombination) return input;
  input.name = input.kind == Input::Kind::kAction ? part.model->actions[found.row].name
                                                  : part.model->parameters[found.row].name;
  return input;
}

bool IsWord(const Setting& value, string_view word) {
  return value.type == Setting::Type::kText && SameName(value.text, word);
}

// The instrument whose combination an address such as "sand.combination" means, if it does.
const PartSpec* CombinationOwner(const Scene& scene, const Address& address) {
  if (!SameName(address.name, "combination") || address.index) return nullptr;
  const absl::StatusOr<int> index = scene.FindPart(address.target);
  if (!index.ok() ||
      FindNamed("parameter", address.name, scene.part(*index).model->parameters).ok())
    return nullptr;
  return &scene.part(*index);
}

absl::StatusOr<Input> CombinationInput(const Scene& scene, const PartSpec& part,
                                       const Setting& value) {
  if (part.cycles.empty()) return Invalid(part.name, " has no combinations");
  const Parameter range = CombinationParameter(part);
  ASSIGN_OR_RETURN(const double number,
                   IsWord(value, "default") ? range.initial : ReadNumber(range, value));
  return Respelt(scene,
                 {.kind = Input::Kind::kCombination, .target = part.name, .values = {number}});
}

}  // namespace

absl::StatusOr<Address> ParseAddress(string_view text) {
  const absl::Status malformed =
      Invalid(Quoted(text), " is not an address such as sand.h or web.mass[3]");
  text = absl::StripAsciiWhitespace(text);
  Address address;
  if (absl::ConsumeSuffix(&text, "]")) {
    const size_t open = text.rfind('[');
    int index = 0;
    if (open == string_view::npos || !absl::SimpleAtoi(text.substr(open + 1), &index))
      return malformed;
    address.index = index;
    text = text.substr(0, open);
  }
  const std::vector<std::string> names = absl::StrSplit(text, '.');
  if (names.size() != 2 || names[0].empty() || names[1].empty()) return malformed;
  address.target = names[0];
  address.name = names[1];
  return address;
}

absl::StatusOr<std::pair<std::string, Setting>> ParseAssignment(string_view text) {
  const size_t equals = text.find('=');
  if (equals == string_view::npos) {
    return Invalid(Quoted(text), " needs the form INSTRUMENT.PARAMETER=VALUE, such as sand.h=2");
  }
  return std::pair(std::string(absl::StripAsciiWhitespace(text.substr(0, equals))),
                   ParseValue(text.substr(equals + 1)));
}

absl::StatusOr<Input> SetInput(const Scene& scene, string_view address, const Setting& value) {
  ASSIGN_OR_RETURN(const Address parsed, ParseAddress(address));
  Setting named = value;
  named.Relabel(std::string(address), "");
  if (const PartSpec* part = CombinationOwner(scene, parsed))
    return CombinationInput(scene, *part, named);
  ASSIGN_OR_RETURN(const Resolved found,
                   ResolveParameter(scene, parsed.target, parsed.name, parsed.index));
  const Parameter& parameter = scene.part(found.target).model->parameters[found.row];
  Input input{.target = parsed.target, .name = parsed.name, .index = parsed.index};
  if (IsWord(value, "cycle")) {
    input.kind = Input::Kind::kCycle;
  } else if (IsWord(value, "default")) {
    input.kind = Input::Kind::kReset;
  } else if (value.type == Setting::Type::kList && !parsed.index) {
    ASSIGN_OR_RETURN(Value list, ReadValue(parameter, named));
    input.kind = Input::Kind::kSetList;
    input.values = std::move(list.items);
  } else {
    ASSIGN_OR_RETURN(input.values.emplace_back(), ReadNumber(parameter, named));
  }
  return Respelt(scene, std::move(input));
}

absl::StatusOr<Input> SetInput(const Scene& scene, string_view assignment) {
  ASSIGN_OR_RETURN(const auto sides, ParseAssignment(assignment));
  return SetInput(scene, sides.first, sides.second);
}

absl::StatusOr<Input> ActionInput(const Scene& scene, string_view address,
                                  std::span<const double> arguments) {
  ASSIGN_OR_RETURN(const Address parsed, ParseAddress(address));
  return Respelt(scene, {Input::Kind::kAction,
                         parsed.target,
                         parsed.name,
                         parsed.index,
                         {arguments.begin(), arguments.end()}});
}

}  // namespace temblor
