#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/readers.h"

namespace temblor {
namespace {

// `sand.h = 2` is a table within a table to TOML, and `"sand.h" = 2` is not. Both are welcome.
absl::Status AddAssignments(const Setting& table, const std::string& prefix, const Scene& scene,
                            std::vector<Input>& inputs) {
  for (const Setting& entry : table.items) {
    if (entry.type == Setting::Type::kTable) {
      RETURN_IF_ERROR(AddAssignments(entry, prefix + entry.key + ".", scene, inputs));
      continue;
    }
    absl::StatusOr<Input> input = SetInput(scene, prefix + entry.key, entry);
    RETURN_IF_ERROR(Within(entry.location, input.status()));
    inputs.push_back(*std::move(input));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadAssignments(const Setting& set, const Scene& scene, std::vector<Input>& inputs) {
  if (set.type != Setting::Type::kTable) return set.Error("must be a table such as { sand.h = 2 }");
  return AddAssignments(set, "", scene, inputs);
}

absl::Status ReadPreset(const Setting& table, Scene& scene) {
  TableReader reader(table);
  reader.Require("name");
  reader.Require("set");
  PresetSpec preset{.name = reader.Name("name")};
  if (FindNamed("preset", preset.name, scene.presets).ok()) {
    reader.Fail("name", "another preset is called " + Quoted(preset.name));
  }
  RETURN_IF_ERROR(reader.Finish());
  RETURN_IF_ERROR(ReadAssignments(*reader.Take("set"), scene, preset.inputs));
  scene.presets.push_back(std::move(preset));
  return absl::OkStatus();
}

}  // namespace temblor
