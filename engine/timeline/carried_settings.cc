#include "engine/timeline/carried_settings.h"

#include <algorithm>
#include <map>

#include "engine/model/room_controls.h"
#include "engine/timeline/value_state.h"

namespace temblor {
namespace {

bool HasRouteTo(const PartSpec& spec, int row, std::optional<int> item) {
  return std::ranges::any_of(spec.routed, [&](const PartSpec::Routed& each) {
    return each.row == row && each.item == item;
  });
}

// Nothing where the scene's value is to hold.
std::optional<Value> CarriedValue(const PartSettings& before, const PartSpec& after, int row) {
  const std::optional<int> old_row = RowBefore(before.spec(), after, row);
  if (!old_row || before.at(*old_row) == before.Unset(*old_row)) return std::nullopt;
  const Value& value = before.at(*old_row);
  const Value& was = before.spec().parameters.at(*old_row);
  const Value& is = after.parameters.at(row);
  if (value.source == Value::Source::kCombination)
    return after.HasCycle(row) && was.PlaysLike(is) ? std::optional(value) : std::nullopt;
  const bool routed = value.source == Value::Source::kRoute;
  if (routed && HasRouteTo(after, row, std::nullopt)) return value;
  if (routed && HasRouteTo(before.spec(), *old_row, std::nullopt)) return std::nullopt;
  const size_t listed = std::max({value.items.size(), was.items.size(), is.items.size()});
  if (listed == 0) return was.PlaysLike(is) ? std::optional(value) : std::nullopt;

  // A list has one source, though routes, hands and the scene may each have given some items.
  Value carried{.number = was.number == is.number ? value.number : is.number,
                .source = value.source};
  if (routed && !after.HasRoute(row)) carried.source = Value::Source::kHand;
  bool edited = carried.number != value.number;
  bool differs = carried.number != is.number;
  for (int item = 0; item < static_cast<int>(listed); ++item) {
    const bool by_route = routed && HasRouteTo(before.spec(), *old_row, item);
    const bool returns = by_route ? !HasRouteTo(after, row, item) : was.item(item) != is.item(item);
    carried.items.push_back(returns ? is.item(item) : value.item(item));
    edited = edited || returns;
    differs = differs || carried.items.back() != is.item(item);
  }
  if (!edited) return value;
  return differs ? std::optional(carried) : std::nullopt;
}

// Speakers that have gone take their trims with them, and a new cue or route must not undo a mute.
void FitToPart(const PartSpec& spec, int row, Value& value) {
  if (value.on() && value.by_hand() && spec.IsAutomatedMute(row))
    value.source = Value::Source::kHold;
  if (spec.model->name != RoomControlsInfo().name) return;
  const size_t speakers = spec.parameters.Integer("speakers");
  if (value.items.size() > speakers) value.items.resize(speakers);
}

}  // namespace

std::optional<int> RowBefore(const PartSpec& before, const PartSpec& after, int row) {
  const std::vector<Parameter>& table = before.model->parameters;
  const Parameter& parameter = after.model->parameters[row];
  const auto found = std::ranges::find(table, parameter.name, &Parameter::name);
  // The revision tells a shared parameter from one that equations have of the same name.
  if (found == table.end() || !found->is_steerable() || !parameter.is_steerable() ||
      found->revision != parameter.revision)
    return std::nullopt;
  return static_cast<int>(found - table.begin());
}

bool KeyWasEdited(const PartSpec& before, const PartSpec& after, int row, std::optional<int> item) {
  const std::optional<int> old_row = RowBefore(before, after, row);
  if (!old_row) return true;
  const Value& was = before.parameters.at(*old_row);
  const Value& is = after.parameters.at(row);
  return item ? was.item(*item) != is.item(*item) : !was.PlaysLike(is);
}

PartSettings CarrySettings(const PartSettings& before, const PartSpec& after,
                           std::vector<std::string>& notes) {
  PartSettings in_scene(after);
  if (after.first_combination == before.spec().first_combination)
    in_scene.SetCombination(before.combination() % in_scene.combinations());
  const auto note_dropped = [&](int row, const Value& value) {
    if (value.source == Value::Source::kRoute) return;
    const Parameter& parameter = after.model->parameters[row];
    notes.push_back(absl::StrCat(after.name, ".", parameter.name, "=",
                                 FormatValue(parameter, value),
                                 " no longer fits, so the scene's value holds"));
  };

  PartSettings all = in_scene;
  std::map<int, Value> carried;
  std::vector<int> set_rows;  // Routes may mix what a constraint refuses, and do no harm.
  for (int row = 0; row < after.parameters.rows(); ++row) {
    std::optional<Value> value = CarriedValue(before, after, row);
    if (!value) continue;
    FitToPart(after, row, *value);
    if (!Allows(after.model->parameters[row], *value)) {
      note_dropped(row, *value);
      continue;
    }
    all.Put(row, carried[row] = *value);
    if (value->source != Value::Source::kRoute) set_rows.push_back(row);
  }
  // A conflict that was there before is not the edit's doing.
  if (!all.FindConflict(set_rows) || before.FindConflict()) return all;

  for (const auto& [row, value] : carried) {
    PartSettings tried = in_scene;
    tried.Put(row, value);
    if (tried.FindConflict(std::vector{row})) {
      note_dropped(row, value);
    } else {
      in_scene = std::move(tried);
    }
  }
  return in_scene;
}

void NoteValuesThatGo(const PartSettings& gone, std::vector<std::string>& notes) {
  const PartSpec& spec = gone.spec();
  for (int row = 0; row < spec.parameters.rows(); ++row) {
    const bool set = gone.at(row).by_hand() || gone.at(row).source == Value::Source::kCue;
    if (!set || spec.model->parameters[row].name == "open") continue;
    notes.push_back(absl::StrCat(spec.name, ".", spec.model->parameters[row].name, "=",
                                 gone.Format(row), " no longer holds, since ", spec.name,
                                 " has gone or has another model"));
  }
}

}  // namespace temblor
