#include "server/steering/presets.h"

#include <filesystem>

#include "engine/core/names.h"
#include "server/steering/legacy_settings.h"
#include "server/steering/preset_inputs.h"
#include "server/steering/stored_inputs.h"

namespace temblor::server {
namespace {

absl::Status BelongsToSceneError(string_view name) {
  return Invalid("the preset ", Quoted(name), " is written in the scene; change it there");
}

}  // namespace

Presets::Presets(const Scene& scene, SettingsCache& settings)
    : scene_(scene),
      settings_(settings),
      kind_("preset of " + std::filesystem::path(scene.source.name).stem().string()) {}

std::vector<Presets::Entry> Presets::List() const {
  std::vector<Entry> entries;
  entries.reserve(scene_.presets.size());
  for (const PresetSpec& preset : scene_.presets) entries.push_back({preset.name, true});
  for (const auto& [name, bytes] : settings_.Kept(kind_)) {
    if (!FindNamed("preset", name, scene_.presets).ok()) entries.push_back({name, false});
  }
  return entries;
}

absl::StatusOr<Presets::Entry> Presets::Find(string_view name) const {
  const std::vector<Entry> entries = List();
  ASSIGN_OR_RETURN(const int index, FindNamed("preset", name, entries));
  return entries[index];
}

absl::StatusOr<Presets::Recalled> Presets::Load(string_view name) const {
  ASSIGN_OR_RETURN(const Entry entry, Find(name));
  if (entry.from_scene) {
    return Recalled{scene_.presets[*FindNamed("preset", name, scene_.presets)].inputs, true};
  }
  const std::string which = "the preset " + Quoted(entry.name);
  absl::StatusOr<StoredInputs> stored = DecodeInputs(settings_.Kept(kind_)[entry.name], scene_);
  RETURN_IF_ERROR(Within(which, stored.status()));
  Recalled recalled;
  recalled.inputs = FitPreset(scene_, std::move(stored->inputs), recalled.notes);
  if (stored->legacy) UnsetLegacyDefaults(scene_, recalled.inputs);
  if (recalled.inputs.empty() && !recalled.notes.empty())
    return Invalid(which, " has nothing for this scene: ", recalled.notes.front());
  return recalled;
}

absl::Status Presets::Save(const std::string& name, const std::vector<Input>& inputs) {
  RETURN_IF_ERROR(CheckName(name));
  const absl::StatusOr<Entry> existing = Find(name);
  if (existing.ok() && existing->from_scene) return BelongsToSceneError(name);
  if (!existing.ok() && settings_.Kept(kind_).size() >= kMaxSavedPresets) {
    return Invalid("a scene can have ", kMaxSavedPresets, " saved presets; delete one first");
  }
  settings_.Keep(kind_, existing.ok() ? existing->name : name, EncodeInputs({inputs}));
  return absl::OkStatus();
}

absl::Status Presets::Delete(string_view name) {
  ASSIGN_OR_RETURN(const Entry entry, Find(name));
  if (entry.from_scene) return BelongsToSceneError(name);
  settings_.Keep(kind_, entry.name, std::nullopt);
  return absl::OkStatus();
}

}  // namespace temblor::server
