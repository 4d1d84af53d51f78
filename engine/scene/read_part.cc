// What reading a room and reading an instrument have in common.
#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/part_settings.h"
#include "engine/scene/readers.h"
#include "engine/scene/resolve.h"

namespace temblor {

// Where a parameter got its value: its own key, the combinations, or else the table's first line.
absl::Status Blame(const Setting& table, const Conflict& conflict) {
  std::string location = table.location;
  const Setting* combinations = table.Find("combinations");
  for (size_t i = 0; combinations != nullptr && i < combinations->items.size(); ++i) {
    const Setting* name = combinations->items[i].Find("parameter");
    if (name != nullptr && SameName(name->text, conflict.parameter)) location = name->location;
  }
  if (const Setting* own = table.Find(conflict.parameter)) location = own->location;
  return Setting{.key = conflict.parameter, .location = location}.Error(conflict.reason);
}

absl::Status AddAsset(const FileRequest& file, const AssetLoader& load, Assets& assets) {
  const std::string name = file.AssetName();
  if (file.name.empty() || assets.contains(name) || !load) return absl::OkStatus();
  ASSIGN_OR_RETURN(assets[name], load(file));
  return CheckAssetSizes(assets);
}

void ReadParameter(const Setting& table, int row, TableReader& reader, Parameters& parameters) {
  const Parameter& parameter = parameters.table()[row];
  const Setting* whole = reader.Take(parameter.name);
  if (whole != nullptr && parameters.IsRowOf(whole->key, row))
    parameters.at(row) = reader.Read(parameter);
  for (const Setting& entry : table.items) {
    if (!absl::EndsWith(entry.key, "]")) continue;
    const absl::StatusOr<Address> address = ParseAddress("part." + entry.key);
    if (!address.ok() || !parameters.IsRowOf(address->name, row)) continue;
    reader.Take(entry.key);
    const absl::StatusOr<std::optional<int>> item =
        ResolveIndex(address->index, parameter.max_items);
    const absl::StatusOr<double> number = ReadNumber(parameter, entry);
    if (!item.ok()) reader.Fail(entry.key, item.status().message());
    reader.Fail(number.status());
    if (item.ok() && number.ok()) parameters.at(row).Assign(*item, *number, Value::Source::kScene);
  }
}

absl::Status CheckPart(const Setting& table, const PartSpec& part) {
  const std::optional<Conflict> conflict = PartSettings(part).FindConflict();
  return conflict ? Blame(table, *conflict) : absl::OkStatus();
}

void RequireNewName(const Scene& scene, const std::string& name, TableReader& reader) {
  if (scene.FindPart(name).ok()) {
    reader.Fail("name", absl::StrCat("another instrument or room is called ", Quoted(name),
                                     "; give each a name of its own"));
  }
}

}  // namespace temblor
