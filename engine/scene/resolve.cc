#include "engine/scene/resolve.h"

#include <algorithm>
#include <cmath>

#include "engine/core/duration.h"
#include "engine/core/names.h"

namespace temblor {
namespace {

constexpr double kLargestReading = 1e12;

absl::Status CheckSetting(const PartSpec& part, int row, const Input& input) {
  const Parameter& parameter = part.model->parameters[row];
  if (input.kind == Input::Kind::kReset) return absl::OkStatus();
  if (input.kind == Input::Kind::kCreditCue || input.kind == Input::Kind::kCreditRoute) {
    if (input.fades() || input.index) return Invalid("takes no fade and no index with \"by\"");
    return absl::OkStatus();
  }
  if (input.kind == Input::Kind::kCycle) {
    return part.HasCycle(row) && !input.index ? absl::OkStatus()
                                              : Invalid("is not among the combinations");
  }
  if (input.kind != Input::Kind::kSetList && input.values.size() != 1)
    return Invalid("takes one value");
  if (input.kind == Input::Kind::kSetList) {
    if (parameter.max_items == 0 || input.index) return Invalid("takes one value, not a list");
    RETURN_IF_ERROR(parameter.CheckListSize(input.values.size()));
  }
  const bool exponential = input.fades() && input.fade.curve == Curve::kExponential &&
                           parameter.type != Parameter::Type::kChoice &&
                           parameter.type != Parameter::Type::kSwitch;
  for (const double value : input.values) {
    RETURN_IF_ERROR(parameter.Check(value));
    if (exponential && value <= 0)
      return Invalid("an exponential fade needs a value above 0, not ", FormatNumber(value));
  }
  return absl::OkStatus();
}

absl::Status CheckAction(const Action& action, const Input& input) {
  RETURN_IF_ERROR(ResolveIndex(input.index, action.max_index).status());
  if (action.max_index > 0 && !input.index)
    return Invalid("needs an index, as in ", action.name, "[1]");
  if (input.values.size() > action.arguments.size()) {
    return Invalid("takes at most ", action.arguments.size(), " arguments");
  }
  for (size_t i = 0; i < input.values.size(); ++i) {
    RETURN_IF_ERROR(Within(action.arguments[i].name, action.arguments[i].Check(input.values[i])));
  }
  return absl::OkStatus();
}

absl::StatusOr<Resolved> ResolveAction(const Scene& scene, const Input& input) {
  Resolved found;
  ASSIGN_OR_RETURN(found.target, scene.FindPart(input.target));
  const std::vector<Action>& actions = scene.part(found.target).model->actions;
  ASSIGN_OR_RETURN(found.row, FindNamed("action", input.name, actions));
  RETURN_IF_ERROR(Within(input.target + "." + input.name, CheckAction(actions[found.row], input)));
  if (input.index) found.item = *input.index - 1;
  return found;
}

absl::StatusOr<Resolved> ResolveCombination(const Scene& scene, const Input& input) {
  Resolved found;
  ASSIGN_OR_RETURN(found.target, FindNamed("instrument", input.target, scene.instruments));
  const PartSpec& part = scene.part(found.target);
  if (part.cycles.empty()) return Invalid(part.name, " has no combinations");
  const absl::Status allowed = input.values.size() == 1
                                   ? CombinationParameter(part).Check(input.values[0])
                                   : Invalid("takes one value");
  RETURN_IF_ERROR(Within(part.name + ".combination", allowed));
  return found;
}

// A trigger with two values is a note: its velocity and its pitch.
absl::Status CheckNote(const SensorSpec& sensor, std::span<const double> values) {
  if (sensor.kind != SensorSpec::kMidiNote) return Invalid("only a midi-note sensor has a pitch");
  RETURN_IF_ERROR(Within("a note's value", Parameter{.min = 0, .max = 1}.Check(values[0])));
  return Within("a note's pitch", Parameter{.min = 0, .max = 127}.Check(values[1]));
}

absl::StatusOr<Resolved> ResolveSensor(const Scene& scene, const Input& input) {
  Resolved found;
  ASSIGN_OR_RETURN(found.target, scene.FindSensor(input.target));
  const bool trigger = input.kind == Input::Kind::kTrigger;
  if (trigger && input.values.size() == 2) {
    RETURN_IF_ERROR(Within(input.target, CheckNote(scene.sensors[found.target], input.values)));
    return found;
  }
  const bool optional = trigger && input.values.empty();
  if (!optional && !(input.values.size() == 1 && std::abs(input.values[0]) <= kLargestReading)) {
    return Invalid(input.target, ": a reading must be one number within ±",
                   FormatNumber(kLargestReading));
  }
  return found;
}

absl::StatusOr<Resolved> ResolveCue(const Scene& scene, const Input& input) {
  if (scene.cues.empty()) return Invalid("the scene has no cues");
  Resolved found;
  ASSIGN_OR_RETURN(found.target, FindNamed("cue", input.target, scene.cues));
  if (input.values.size() > 1) return Invalid("a cue takes one value at most");
  const Parameter lateness{.unit = "s", .max = SecondsIn(kLongestDuration)};
  for (const double value : input.values) RETURN_IF_ERROR(lateness.Check(value));
  return found;
}

}  // namespace

absl::StatusOr<std::optional<int>> ResolveIndex(std::optional<int> index, int max_index) {
  if (!index) return index;
  if (max_index == 0) return Invalid("takes no index");
  if (*index < 1 || *index > max_index)
    return Invalid("the index must be from 1 to ", max_index, ", not ", *index);
  return std::optional(*index - 1);
}

absl::StatusOr<Resolved> ResolveParameter(const Scene& scene, string_view target, string_view name,
                                          std::optional<int> index) {
  Resolved found;
  ASSIGN_OR_RETURN(found.target, scene.FindPart(target));
  const std::vector<Parameter>& table = scene.part(found.target).model->parameters;
  const auto fixed = [&] {
    return Invalid(target, ".", name, ": cannot change while playing; set it in the scene");
  };
  const auto is_named = [&](const char* key) { return SameName(key, name); };
  if (scene.IsRoom(found.target) && std::ranges::any_of(kRoomKeysIn3d, is_named)) return fixed();
  ASSIGN_OR_RETURN(found.row, FindNamed("parameter", name, table));
  const Parameter& parameter = table[found.row];
  if (!parameter.is_steerable()) return fixed();
  const absl::StatusOr<std::optional<int>> item = ResolveIndex(index, parameter.max_items);
  if (!item.ok()) return Within(absl::StrCat(target, ".", name), item.status());
  found.item = *item;
  return found;
}

absl::StatusOr<Resolved> Resolve(const Scene& scene, const Input& input) {
  if (input.fade.length < Ticks(0) || input.fade.length > kLongestDuration)
    return Invalid("a fade may last up to ", FormatDuration(kLongestDuration));
  Resolved found;
  switch (input.kind) {
    case Input::Kind::kSet:
    case Input::Kind::kSetList:
    case Input::Kind::kCycle:
    case Input::Kind::kHold:
    case Input::Kind::kCreditCue:
    case Input::Kind::kCreditRoute:
    case Input::Kind::kReset: {
      ASSIGN_OR_RETURN(found, ResolveParameter(scene, input.target, input.name, input.index));
      RETURN_IF_ERROR(Within(input.target + "." + input.name,
                             CheckSetting(scene.part(found.target), found.row, input)));
      break;
    }
    case Input::Kind::kNext: {
      if (input.target.empty()) break;
      ASSIGN_OR_RETURN(found.target, FindNamed("instrument", input.target, scene.instruments));
      break;
    }
    case Input::Kind::kCombination:
      return ResolveCombination(scene, input);
    case Input::Kind::kAction:
      return ResolveAction(scene, input);
    case Input::Kind::kReading:
    case Input::Kind::kTrigger:
      return ResolveSensor(scene, input);
    case Input::Kind::kCue:
      return ResolveCue(scene, input);
    case Input::Kind::kShift:
      if (input.values.size() != 1 || !(std::abs(input.values[0]) <= SecondsIn(kLongestDuration)))
        return Invalid("a shift is one number of seconds, of up to 366 days");
      break;
  }
  return found;
}

bool IsForRoom(const Scene& scene, const Input& input) {
  if (!input.is_setting() && input.kind != Input::Kind::kAction) return false;
  return std::any_of(scene.rooms.begin(), scene.rooms.end(),
                     [&](const RoomSpec& room) { return SameName(room.name, input.target); });
}

void HoldMute(const Scene& scene, Input& input) {
  if (input.kind != Input::Kind::kSet || input.name != "mute") return;
  const absl::StatusOr<Resolved> found = Resolve(scene, input);
  if (found.ok() && input.values[0] != 0 && scene.part(found->target).IsAutomatedMute(found->row))
    input.kind = Input::Kind::kHold;
}

Parameter CombinationParameter(const PartSpec& part) {
  return {.name = "combination",
          .type = Parameter::Type::kInteger,
          .max = CombinationCount(part.cycles) - 1.0,
          .initial = 1.0 * part.first_combination};
}

std::vector<double> CompleteArguments(const Action& action, std::span<const double> given) {
  std::vector<double> arguments(given.begin(), given.end());
  for (size_t i = given.size(); i < action.arguments.size(); ++i)
    arguments.push_back(action.arguments[i].initial);
  return arguments;
}

}  // namespace temblor
