#include <algorithm>

#include <absl/strings/ascii.h>

#include "engine/core/names.h"
#include "engine/math/random.h"
#include "engine/model/registry.h"
#include "engine/scene/readers.h"

namespace temblor {
namespace {

constexpr size_t kMaxCycles = 16;
constexpr size_t kMaxCycleValues = 1000;

absl::StatusOr<const ModelInfo*> ReadModel(const Setting& table) {
  const std::vector<const ModelInfo*> models = Models();
  std::vector<std::string> names;
  names.reserve(models.size());
  for (const ModelInfo* model : models) names.push_back(model->name);
  // The other keys depend on the model, so this one is read by itself.
  Setting only = table;
  std::erase_if(only.items, [](const Setting& item) { return !SameName(item.key, "model"); });
  if (only.items.empty() && table.type == Setting::Type::kTable) {
    return table.Error("needs the key \"model\": " +
                       Parameter{.type = Parameter::Type::kChoice, .choices = names}.Allowed());
  }
  TableReader reader(only);
  const int choice = reader.Choice("model", 0, names);
  RETURN_IF_ERROR(reader.Finish());
  return models[choice];
}

absl::Status ReadCycle(const Setting& table, PartSpec& part) {
  TableReader reader(table);
  reader.Require("parameter");
  reader.Require("values");
  const std::span<const Setting> values = reader.List("values", kMaxCycleValues);
  const absl::StatusOr<int> row =
      FindNamed("parameter", reader.Text("parameter"), part.model->parameters);
  if (!row.ok()) reader.Fail("parameter", row.status().message());
  if (values.empty()) reader.Fail("values", "needs at least one value");
  RETURN_IF_ERROR(reader.Finish());

  const Parameter& parameter = part.model->parameters[*row];
  if (!parameter.live || parameter.is_file())
    reader.Fail("parameter", parameter.name + " cannot change while playing");
  for (const Cycle& other : part.cycles) {
    if (other.row == *row)
      reader.Fail("parameter", parameter.name + " is in the combinations twice");
  }
  if (CombinationCount(part.cycles) * values.size() > kMaxCombinations) {
    reader.Fail("values", absl::StrCat("this makes more than ", kMaxCombinations, " combinations"));
  }
  Cycle& cycle = part.cycles.emplace_back(Cycle{.row = *row});
  for (Setting value : values) {
    value.key = parameter.name;
    ASSIGN_OR_RETURN(cycle.values.emplace_back(), ReadNumber(parameter, value));
  }
  return reader.Finish();
}

absl::Status AddAsset(const std::string& name, Parameter::Type type, const AssetLoader& load,
                      Assets& assets) {
  if (name.empty() || assets.contains(name) || !load) return absl::OkStatus();
  ASSIGN_OR_RETURN(assets[name], load(name, type));
  return CheckAssetSizes(assets);
}

}  // namespace

absl::Status ReadInstrument(const Setting& table, uint64_t seed, const AssetLoader& load_asset,
                            Scene& scene) {
  InstrumentSpec instrument;
  ASSIGN_OR_RETURN(instrument.model, ReadModel(table));
  const ModelInfo& model = *instrument.model;
  TableReader reader(table);
  instrument.name = reader.Name("name", model.name);
  RequireNewName(scene, instrument.name, reader);
  reader.Take("model");
  instrument.rooms = reader.Selection("rooms", "room", NamesOf(scene.rooms));
  if (seed != 0)
    instrument.seed = Random(seed ^ HashState(absl::AsciiStrToLower(instrument.name))).Next() | 1;

  for (const Setting& cycle : reader.List("combinations", kMaxCycles)) {
    reader.Fail(ReadCycle(cycle, instrument));
    if (CombinationCount(instrument.cycles) > kMaxCombinations) break;
  }
  instrument.parameters = Parameters(model.parameters);
  for (int row = 0; row < static_cast<int>(model.parameters.size()); ++row) {
    ReadParameter(table, row, reader, instrument.parameters);
    const absl::Status added =
        AddAsset(instrument.parameters.at(row).file, model.parameters[row].type, load_asset,
                 scene.source.assets);
    if (!added.ok()) reader.Fail(model.parameters[row].name, added.message());
  }
  instrument.sections = {.key = table.key, .location = table.location};
  for (const std::string& key : model.sections) {
    if (const Setting* section = reader.Take(key)) instrument.sections.items.push_back(*section);
  }
  RETURN_IF_ERROR(reader.Finish());
  RETURN_IF_ERROR(CheckPart(table, instrument, scene.source.assets));
  scene.instruments.push_back(std::move(instrument));
  return absl::OkStatus();
}

}  // namespace temblor
