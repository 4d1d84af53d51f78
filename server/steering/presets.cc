#include "server/steering/presets.h"

#include <filesystem>

#include "engine/core/names.h"
#include "server/steering/assignments.h"

namespace temblor::server {
namespace {

std::string LiveAssignments(const Engine& engine) {
  std::string lines;
  for (size_t i = 0; i < engine.scene().instruments.size(); ++i) {
    lines += WriteLiveAssignments(engine.part(static_cast<int>(i)));
  }
  return lines;
}

absl::Status BelongsToSceneError(string_view name) {
  return Invalid("the preset ", Quoted(name), " is written in the scene; change it there");
}

}  // namespace

Presets::Presets(const Scene& scene, LogWriter& log)
    : scene_(scene),
      log_(log),
      kind_("preset of " + std::filesystem::path(scene.source.name).stem().string()) {}

std::vector<Presets::Entry> Presets::List() const {
  std::vector<Entry> entries;
  entries.reserve(scene_.presets.size());
  for (const PresetSpec& preset : scene_.presets) entries.push_back({preset.name, true});
  for (const auto& [name, lines] : log_.settings().Kept(kind_)) {
    if (!FindNamed("preset", name, scene_.presets).ok()) entries.push_back({name, false});
  }
  return entries;
}

absl::StatusOr<Presets::Entry> Presets::Find(string_view name) const {
  const std::vector<Entry> entries = List();
  ASSIGN_OR_RETURN(const int index, FindNamed("preset", name, entries));
  return entries[index];
}

absl::StatusOr<std::vector<Input>> Presets::Inputs(string_view name) const {
  const std::lock_guard lock(mutex_);
  ASSIGN_OR_RETURN(const Entry entry, Find(name));
  if (entry.from_scene) return scene_.presets[*FindNamed("preset", name, scene_.presets)].inputs;
  absl::StatusOr<std::vector<Input>> inputs =
      ReadAssignments(scene_, log_.settings().Kept(kind_)[entry.name]);
  RETURN_IF_ERROR(Within("the preset no longer fits the scene", inputs.status()));
  return inputs;
}

absl::Status Presets::Save(const std::string& name, const Engine& engine) {
  RETURN_IF_ERROR(CheckName(name));
  const std::lock_guard lock(mutex_);
  const absl::StatusOr<Entry> existing = Find(name);
  if (existing.ok() && existing->from_scene) return BelongsToSceneError(name);
  if (!existing.ok() && log_.settings().Kept(kind_).size() >= kMaxSavedPresets) {
    return Invalid("a scene can have ", kMaxSavedPresets, " saved presets; delete one first");
  }
  log_.settings().Keep(kind_, existing.ok() ? existing->name : name, LiveAssignments(engine));
  return absl::OkStatus();
}

absl::Status Presets::Delete(string_view name) {
  const std::lock_guard lock(mutex_);
  ASSIGN_OR_RETURN(const Entry entry, Find(name));
  if (entry.from_scene) return BelongsToSceneError(name);
  log_.settings().Keep(kind_, entry.name, std::nullopt);
  return absl::OkStatus();
}

}  // namespace temblor::server
