#include <algorithm>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/math/random.h"
#include "engine/scene/part_settings.h"
#include "engine/scene/readers.h"
#include "engine/scene/sources.h"
#include "engine/signal/shared_parameters.h"
#include "engine/text/toml_writer.h"

namespace temblor {
namespace {

constexpr size_t kMaxCycles = 16;
constexpr size_t kMaxCycleValues = 1000;

absl::StatusOr<const ModelInfo*> ReadModel(const Setting& table,
                                           const std::vector<const ModelInfo*>& models) {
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
  if (!parameter.is_steerable())
    reader.Fail("parameter", parameter.name + " cannot change while playing");
  if (part.HasCycle(*row))
    reader.Fail("parameter", parameter.name + " is in the combinations twice");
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

void ReadCombinations(TableReader& reader, PartSpec& part) {
  for (const Setting& cycle : reader.List("combinations", kMaxCycles)) {
    reader.Fail(ReadCycle(cycle, part));
    if (CombinationCount(part.cycles) > kMaxCombinations) return;
  }
  part.first_combination =
      reader.Integer("first_combination", 0, 0, std::max(CombinationCount(part.cycles) - 1, 0));
}

// An error of ModelInfo::prepare, at the line that caused it.
absl::Status Located(const Setting& table, const ModelInfo& model, string_view message) {
  for (const Parameter& parameter : model.parameters) {
    string_view reason = message;
    if (absl::ConsumePrefix(&reason, parameter.name + ": "))
      return Blame(table, {parameter.name, std::string(reason)});
  }
  // An error from a section has its own location.
  const string_view file = string_view(table.location).substr(0, table.location.rfind(':'));
  const bool located = absl::StartsWith(message, file) || absl::StartsWith(message, "--set");
  return located ? Invalid(message) : table.Error(message);
}

// See PartSpec::definition.
uint64_t HashDefinition(const PartSpec& part, const Setting& sections, const Assets& assets,
                        std::span<const std::string> files) {
  std::string all = absl::StrCat(part.seed, "\n", WriteToml(sections));
  for (int row = 0; row < part.parameters.rows(); ++row) {
    const Parameter& parameter = part.model->parameters[row];
    if (!parameter.live && !parameter.is_file())
      absl::StrAppend(&all, FormatValue(parameter, part.parameters.at(row)), "\n");
  }
  for (const std::string& name : files) {
    const auto file = assets.find(name);
    if (file != assets.end()) all.append(file->second.hash.begin(), file->second.hash.end());
    all += '\n';
  }
  return HashState(all);
}

// Gives the instrument its own description, and a value for each of its parameters.
absl::Status ReadDescription(const Setting& table, const ModelInfo& kind,
                             const AssetLoader& load_asset, TableReader& reader, Assets& assets,
                             PartSpec& part) {
  std::vector<std::string> files;
  const auto add_file = [&](const FileRequest& file) {
    files.push_back(file.AssetName());
    return AddAsset(file, load_asset, assets);
  };
  Parameters usual(kind.parameters);
  for (int row = 0; row < usual.rows(); ++row) {
    ReadParameter(table, row, reader, usual);
    const absl::Status added = add_file({usual.at(row).file, kind.parameters[row].type});
    if (!added.ok()) reader.Fail(kind.parameters[row].name, added.message());
  }
  Setting sections{.key = table.key, .location = table.location};
  for (const std::string& key : kind.sections) {
    if (const Setting* section = reader.Take(key)) sections.items.push_back(*section);
  }
  const auto own = std::make_shared<ModelInfo>(kind);
  const absl::Status prepared =
      kind.prepare != nullptr
          ? kind.prepare({usual, sections, assets, part.seed, part.name, add_file}, *own)
          : absl::OkStatus();
  // Which further keys the instrument has is not known then, so they cannot be judged.
  if (!prepared.ok() && !reader.failed()) return Located(table, kind, prepared.message());

  AddSharedParameters(*own);
  part.model = own;
  part.parameters = Parameters(own->parameters);
  for (int row = 0; row < part.parameters.rows(); ++row) {
    if (row < usual.rows()) {
      part.parameters.at(row) = std::move(usual.at(row));
    } else {
      ReadParameter(table, row, reader, part.parameters);
    }
  }
  part.definition = HashDefinition(part, sections, assets, files);
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadInstrument(const Setting& table, uint64_t seed, const AssetLoader& load_asset,
                            const std::vector<const ModelInfo*>& models, Scene& scene) {
  ASSIGN_OR_RETURN(const ModelInfo* const kind, ReadModel(table, models));
  TableReader reader(table);
  InstrumentSpec instrument;
  instrument.name = reader.Name("name", kind->name);
  RequireNewName(scene, instrument.name, reader);
  reader.Take("model");
  instrument.rooms = reader.Selection("rooms", "room", NamesOf(scene.rooms));
  if (seed != 0)
    instrument.seed = Random(seed ^ HashState(absl::AsciiStrToLower(instrument.name))).Next() | 1;
  RETURN_IF_ERROR(
      ReadDescription(table, *kind, load_asset, reader, scene.source.assets, instrument));
  ReadCombinations(reader, instrument);
  RETURN_IF_ERROR(reader.Finish());
  RETURN_IF_ERROR(CheckPart(table, instrument));
  scene.instruments.push_back(std::move(instrument));
  return absl::OkStatus();
}

absl::Status ConnectInstrument(const Setting& table, InstrumentSpec& instrument,
                               const Scene& scene) {
  // Nothing else has the description yet.
  ModelInfo& own = *std::const_pointer_cast<ModelInfo>(instrument.model);
  const auto connect = std::exchange(own.connect, nullptr);
  if (!connect) return absl::OkStatus();
  const absl::Status connected = connect(
      PartSettings(instrument).parameters(),
      [&](string_view address) { return FindSource(scene, address); }, own);
  return connected.ok() ? CheckPart(table, instrument) : Located(table, own, connected.message());
}

}  // namespace temblor
