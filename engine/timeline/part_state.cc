#include "engine/timeline/part_state.h"

#include "engine/timeline/value_state.h"

namespace temblor {
namespace {

std::string SaveParameters(const PartSettings& settings) {
  std::string records;
  for (int row = 0; row < settings.parameters().rows(); ++row) {
    if (settings.at(row) == settings.Unset(row)) continue;
    const Parameter& parameter = settings.parameters().table()[row];
    Value value = settings.at(row);
    AppendRecord(parameter.name, StateArchive::Save([&](StateArchive& archive) {
                   TransferValue(parameter, value, archive);
                 }),
                 records);
  }
  return records;
}

bool LoadParameters(string_view bytes, PartSettings& settings) {
  RecordReader records(bytes);
  for (int row = 0; row < settings.parameters().rows(); ++row) {
    const Parameter& parameter = settings.parameters().table()[row];
    const std::optional<string_view> saved =
        parameter.is_steerable() ? records.Take(parameter.name) : std::nullopt;
    if (!saved) continue;
    Value value;
    if (!StateArchive::Load(
            *saved, [&](StateArchive& archive) { TransferValue(parameter, value, archive); }))
      return false;
    settings.Put(row, std::move(value));
  }
  return records.finished();
}

bool IsPositional(const Parameter& parameter) {
  return parameter.is_steerable() && parameter.revision == 1;
}

// The positional layout says only whether a value is pinned.
Value::Source LikelySource(const PartSpec& spec, int row, const Value& value, bool pinned) {
  if (!pinned) return Value::Source::kDefault;
  const Value& in_scene = spec.parameters.at(row);
  if (in_scene.pinned() && in_scene.number == value.number && in_scene.items == value.items) {
    return Value::Source::kScene;
  }
  return spec.HasRoute(row) ? Value::Source::kRoute : Value::Source::kHand;
}

StateArchive SaveModel(Part& part) {
  StateArchive archive = StateArchive::Saving();
  part.Transfer(archive);
  return archive;
}

}  // namespace

std::string SavePartState(Part& part) {
  std::string records;
  const auto add = [&](string_view name, string_view bytes) {
    if (!bytes.empty()) AppendRecord(name, bytes, records);
  };
  int combination = part.combination();
  StateArchive model = SaveModel(part);
  add("model", part.spec().model->name);
  if (!part.spec().cycles.empty()) {
    add("combination",
        StateArchive::Save([&](StateArchive& archive) { archive.Field(combination); }));
  }
  add("parameters", SaveParameters(part.settings()));
  add("fades", part.fades().Save(part.spec()));
  add("fields", model.TakeBytes());
  add("additions", model.additions());
  return records;
}

std::unique_ptr<Part> LoadPartState(const PartSpec& spec, uint32_t revision, string_view bytes) {
  RecordReader records(bytes);
  if (records.Take("model") != spec.model->name) return nullptr;
  PartSettings settings(spec);
  if (const std::optional<string_view> saved = records.Take("combination")) {
    int combination = 0;
    const auto field = [&](StateArchive& archive) {
      archive.Field(combination, 0, settings.combinations() - 1);
    };
    if (!StateArchive::Load(*saved, field)) return nullptr;
    settings.SetCombination(combination);
  }
  if (!LoadParameters(records.Take("parameters").value_or(""), settings)) return nullptr;
  auto part = std::make_unique<Part>(std::move(settings), revision);
  if (!part->LoadFades(records.Take("fades").value_or(""))) return nullptr;
  const string_view fields = records.Take("fields").value_or("");
  StateArchive archive = StateArchive::Loading(fields, records.Take("additions").value_or(""));
  part->Transfer(archive);
  return !archive.failed() && archive.exhausted() && records.finished() ? std::move(part) : nullptr;
}

bool SavePositionalPartState(Part& part, StateArchive& archive) {
  int combination = part.combination();
  archive.Field(combination);
  for (int row = 0; row < part.parameters().rows(); ++row) {
    const Parameter& parameter = part.parameters().table()[row];
    Value value = part.parameters().at(row);
    if (value.held() || (parameter.revision > 1 && !value.is_default())) return false;
    if (!IsPositional(parameter)) continue;
    bool pinned = value.pinned();
    archive.Field(pinned);
    TransferNumbers(parameter, value, archive);
  }
  part.Transfer(archive);
  return archive.additions().empty();
}

std::unique_ptr<Part> LoadPositionalPartState(const PartSpec& spec, StateArchive& archive) {
  PartSettings settings(spec);
  int combination = 0;
  archive.Field(combination, 0, settings.combinations() - 1);
  settings.SetCombination(combination);
  for (int row = 0; row < spec.parameters.rows(); ++row) {
    const Parameter& parameter = spec.model->parameters[row];
    if (!IsPositional(parameter)) continue;
    bool pinned = false;
    Value value;
    archive.Field(pinned);
    TransferNumbers(parameter, value, archive);
    value.source = LikelySource(spec, row, value, pinned);
    settings.Put(row, std::move(value));
  }
  if (archive.failed()) return nullptr;
  auto part = std::make_unique<Part>(std::move(settings), 1);
  part->Transfer(archive);
  return part;
}

bool PlayAlike(Part& a, Part& b) {
  StateArchive first = SaveModel(a);
  StateArchive second = SaveModel(b);
  return InputsBetween(a.settings(), b.settings()).empty() &&
         a.fades().running() == b.fades().running() && first.additions() == second.additions() &&
         first.TakeBytes() == second.TakeBytes();
}

}  // namespace temblor
