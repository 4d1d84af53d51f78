// An engine's state, carried into an edited scene. Only the live server does this. The state that
// comes of it is sent and logged, so these rules may change without changing a logged session.
#include <algorithm>

#include "engine/core/names.h"
#include "engine/math/float_mode.h"
#include "engine/timeline/carried_settings.h"
#include "engine/timeline/engine.h"
#include "engine/timeline/value_state.h"

namespace temblor {
namespace {

std::optional<int> FindSamePart(const Scene& scene, const PartSpec& spec) {
  const absl::StatusOr<int> found = scene.FindPart(spec.name);
  if (!found.ok() || scene.part(*found).model->name != spec.model->name) return std::nullopt;
  return *found;
}

// A model's state goes only into one that was created with the values that it had.
PartSettings ValuesBefore(const PartSettings& before, PartSettings wanted) {
  const PartSpec& spec = wanted.spec();
  for (int row = 0; row < spec.parameters.rows(); ++row) {
    const std::optional<int> old_row = RowBefore(before.spec(), spec, row);
    if (!old_row) continue;
    Value value = before.at(*old_row);
    if (value.PlaysLike(wanted.at(row)) || !Allows(spec.model->parameters[row], value)) continue;
    if (spec.HasCycle(row)) value.source = Value::Source::kScene;
    wanted.Put(row, std::move(value));
  }
  return wanted;
}

bool CanGlide(const Parameter& parameter, const Value& from, const Value& to) {
  const bool known = !parameter.automatic || (from.pinned() && to.pinned());
  return parameter.type == Parameter::Type::kReal && known &&
         (from.number != to.number || from.items != to.items);
}

// Whether a fade goes on. That of a list leaves the items that were edited at their new values.
bool FitToEdit(const PartSpec& before, const PartSpec& after, Fades::Running& running) {
  if (!KeyWasEdited(before, after, running.row, running.item)) return true;
  const std::optional<int> old_row = RowBefore(before, after, running.row);
  if (running.item || !old_row) return false;
  const Value& was = before.parameters.at(*old_row);
  const Value& is = after.parameters.at(running.row);
  const auto listed = static_cast<int>(std::max(was.items.size(), is.items.size()));
  for (int item = 0; item < listed; ++item) {
    if (was.item(item) == is.item(item)) continue;
    for (Value* end : {&running.from, &running.to}) end->Assign(item, is.item(item), running.by);
  }
  return listed > 0 && was.number == is.number;
}

void CarryFades(const Part& before, Part& part) {
  const PartSpec& spec = part.spec();
  for (Fades::Running running : before.fades().running()) {
    if (running.row == Fades::kCombinationRow) {
      if (running.to.integer() < part.settings().combinations()) part.Add(running);
      continue;
    }
    const std::string& name = before.spec().model->parameters[running.row].name;
    const auto found = std::ranges::find(spec.model->parameters, name, &Parameter::name);
    if (found == spec.model->parameters.end()) continue;
    running.row = static_cast<int>(found - spec.model->parameters.begin());
    if (FitToEdit(before.spec(), spec, running) && running.item.value_or(-1) < found->max_items &&
        Allows(*found, running.from) && Allows(*found, running.to))
      part.Add(running);
  }
}

std::unique_ptr<Part> CarryPart(Part& before, const PartSpec& spec, uint32_t revision,
                                std::vector<std::string>& notes) {
  const PartSettings wanted = CarrySettings(before.settings(), spec, notes);
  auto part = std::make_unique<Part>(ValuesBefore(before.settings(), wanted), revision);
  if (!part->CarryOn(before)) part = std::make_unique<Part>(wanted, revision);
  for (int row = 0; row < spec.parameters.rows(); ++row) {
    const Value& value = part->settings().at(row);
    if (CanGlide(spec.model->parameters[row], value, wanted.at(row))) {
      part->Add({.row = row,
                 .from = value,
                 .to = wanted.at(row),
                 .by = Value::Source::kScene,
                 .fade = {Engine::kEditGlide, Curve::kSmooth}});
    } else if (value != wanted.at(row)) {
      part->Put(row, wanted.at(row));
    }
  }
  CarryFades(before, *part);
  part->Settle();
  return part;
}

}  // namespace

absl::StatusOr<Engine> Engine::Edited(std::shared_ptr<const Scene> scene,
                                      std::vector<std::string>& notes) const {
  const StandardFloatMode mode;
  Engine edited(scene, scene->revision);
  edited.now_ = now_;
  for (int index = 0; index < scene->parts(); ++index) {
    const PartSpec& spec = scene->part(index);
    const std::optional<int> before = FindSamePart(*scene_, spec);
    edited.parts_.push_back(before ? CarryPart(*parts_[*before], spec, edited.revision_, notes)
                                   : std::make_unique<Part>(PartSettings(spec), edited.revision_));
  }
  for (const std::unique_ptr<Part>& part : parts_) {
    if (!FindSamePart(*scene, part->spec())) NoteValuesThatGo(part->settings(), notes);
  }
  edited.router_.CarryOn(router_);
  edited.cues_.CarryOn(cues_);
  // The server must go on from just what the nodes will.
  return Restore(std::move(scene), edited.Save());
}

}  // namespace temblor
