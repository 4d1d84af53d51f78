#include "server/services/legacy_scene.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/scene/format.h"
#include "engine/scene/resolve.h"
#include "engine/text/toml_writer.h"

namespace temblor::server {
namespace {

constexpr size_t kLegacyAssetBytes = 16 << 20;  // With their names.

// Keys from after 0.1.0 that make no difference to a node, which starts from a state. Any other new
// key must raise the scene's revision.
struct LaterKey {
  const char* table;
  const char* key;
  bool matters_to_gateway;
};
constexpr LaterKey kLaterKeys[] = {
    {"instrument", "first_combination", false},
    // These raise the revision wherever they make a difference: see engine/model/idle_default.h.
    {"instrument", "antialias", false},
    {"instrument", "pan_height", false},
    {"instrument", "random_start", false},
    {"instrument", "regrowth", false},
    // Written in a scene, these three raise its revision.
    {"room", "crossover_hz", false},
    {"room", "ceiling_db", false},
    {"room", "reverb", false},
    // It raises the revision unless it is "jump".
    {"route", "takeover", false},
    {"sensor", "label", true},
    {"sensor", "field", true},
};

absl::Status MustUpdate(LegacyReader reader, string_view what) {
  const char* name = reader == LegacyReader::kNode ? "node" : "gateway";
  return absl::FailedPreconditionError(absl::StrCat("the scene has ", what, ", which a ", name,
                                                    " of Temblor 0.1.0 cannot take; update the ",
                                                    name));
}

bool HasLaterPresets(const Scene& scene) {
  return std::ranges::any_of(scene.presets, [&](const PresetSpec& preset) {
    return std::ranges::any_of(preset.inputs, [&](const Input& input) {
      return !input.is_original_kind() || SetsLaterParameter(scene, input);
    });
  });
}

// What no rewriting could make playable.
std::optional<std::string> WhatIsTooNew(const Scene& scene) {
  if (scene.revision > 1) return absl::StrCat("engine revision ", scene.revision);
  size_t bytes = 0;
  for (const auto& [name, asset] : scene.source.assets) bytes += name.size() + asset.size;
  if (bytes <= kLegacyAssetBytes) return std::nullopt;
  return absl::StrCat("more than ", kLegacyAssetBytes >> 20, " MiB of files");
}

// A gateway uses nothing else, but reads no scene that lacks an instrument.
void KeepOnlySensors(Setting& document) {
  std::erase_if(document.items, [](const Setting& item) { return !SameName(item.key, "sensor"); });
  for (Setting& sensor : document.Tables("sensor")) sensor.Erase("advances");
  document.Put("instrument", ParseValue("{ model = 'scratch' }"));
}

}  // namespace

bool SetsLaterParameter(const Scene& scene, const Input& input) {
  const bool sets = input.kind == Input::Kind::kSet || input.kind == Input::Kind::kSetList ||
                    input.kind == Input::Kind::kHold;
  if (!sets) return false;
  const absl::StatusOr<Resolved> found = Resolve(scene, input);
  return found.ok() && scene.part(found->target).model->parameters[found->row].revision > 1;
}

absl::Status KeepPlayableBy(const std::string& node, const Scene& scene, std::vector<Input>& inputs,
                            std::vector<std::string>& notes) {
  const std::string old = absl::StrCat("node ", Quoted(node), " is of version 0.1.0");
  std::optional<std::string> note;
  for (Input& input : inputs) {
    if (SetsLaterParameter(scene, input)) {
      return absl::FailedPreconditionError(
          absl::StrCat(old, ", and would fall silent if ", input.Address(),
                       " had any value but `default`. Update it first"));
    }
    if (input.kind != Input::Kind::kHold) continue;
    input.kind = Input::Kind::kSet;
    note = absl::StrCat(input.Address(), " is set but not held, since ", old);
  }
  if (note) notes.push_back(*note);
  return absl::OkStatus();
}

absl::StatusOr<SceneSource> LegacySource(const Scene& scene, LegacyReader reader) {
  const std::optional<std::string> too_new = WhatIsTooNew(scene);
  if (too_new && reader == LegacyReader::kNode) return MustUpdate(reader, *too_new);
  for (const SensorSpec& sensor : scene.sensors) {
    if (sensor.revision() > 1) return MustUpdate(reader, "a sensor of kind " + Quoted(sensor.kind));
  }
  SceneSource source = scene.source;
  ASSIGN_OR_RETURN(Setting document, ParseDocument(source));
  ASSIGN_OR_RETURN(const int format, ReadFormat(document));
  // Version 0.1.0 cannot apply every override, such as one for a room with no name.
  bool rewritten = too_new || format != 1 || HasLaterPresets(scene) || !source.overrides.empty();
  for (const char* key : {"reload", "fast_sines", "loop_s", "cue"}) {
    rewritten = rewritten || document.Find(key) != nullptr;
    document.Erase(key);
  }
  if (too_new) {
    KeepOnlySensors(document);
    source.assets.clear();
  }
  for (const LaterKey& later : kLaterKeys) {
    for (Setting& table : document.Tables(later.table)) {
      if (table.Find(later.key) == nullptr) continue;
      if (later.matters_to_gateway && reader == LegacyReader::kGateway)
        return MustUpdate(reader, absl::StrCat("the key ", Quoted(later.key)));
      table.Erase(later.key);
      rewritten = true;
    }
  }
  if (!rewritten) return source;
  document.Erase("preset");  // Only the server recalls one.
  source.text = WriteToml(AsFormat1(std::move(document)));
  source.overrides.clear();  // They are in the text now.
  if (source.text.size() > kMaxSceneBytes) return MustUpdate(reader, "too much text");
  return source;
}

}  // namespace temblor::server
