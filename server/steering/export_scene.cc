#include "server/steering/export_scene.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/text/toml_writer.h"

namespace temblor::server {
namespace {

Setting NumberSetting(double number) { return {.type = Setting::Type::kNumber, .number = number}; }

Setting TextSetting(std::string text) {
  return {.type = Setting::Type::kText, .text = std::move(text)};
}

Setting SingleSetting(const Parameter& parameter, double number) {
  if (parameter.type == Parameter::Type::kChoice) return TextSetting(parameter.Format(number));
  if (parameter.type != Parameter::Type::kSwitch) return NumberSetting(number);
  return {.type = Setting::Type::kSwitch, .number = number};
}

// A scene gives a parameter either one value or a list, and the items that a list lacks have the
// default. `size` is how many items there may be.
Setting ValueSetting(const Parameter& parameter, const Value& value, size_t size) {
  if (parameter.is_file()) return TextSetting(value.file);
  if (value.items.empty()) return SingleSetting(parameter, value.number);
  Setting list{.type = Setting::Type::kList};
  if (value.number == parameter.initial) size = value.items.size();
  for (size_t i = 0; i < size; ++i) list.items.push_back(SingleSetting(parameter, value.item(i)));
  return list;
}

// Finds a table's entry, or adds it as `fresh`.
Setting& EntryOf(Setting& table, const std::string& key, Setting fresh = {}) {
  for (Setting& entry : table.items) {
    if (SameName(entry.key, key)) return entry;
  }
  fresh.key = key;
  return table.items.emplace_back(std::move(fresh));
}

void WriteParameters(const Part& part, std::optional<int> items, Setting& table) {
  const std::span<const Parameter> rows = part.parameters().table();
  for (int row = 0; row < static_cast<int>(rows.size()); ++row) {
    const Parameter& parameter = rows[row];
    const Value& value = part.parameters().at(row);
    if (!value.given || part.Cycles(row)) {
      std::erase_if(table.items, [&](const Setting& s) { return SameName(s.key, parameter.name); });
      continue;
    }
    Setting setting = ValueSetting(parameter, value, items.value_or(parameter.max_items));
    setting.key = parameter.name;
    EntryOf(table, parameter.name) = std::move(setting);
  }
}

// The `index`th [[key]] table, which a scene may also have written as [key] or left out.
Setting& TableOf(Setting& root, const std::string& key, size_t index) {
  Setting& entry = EntryOf(root, key, {.type = Setting::Type::kList});
  if (entry.type == Setting::Type::kTable) return entry;
  entry.items.resize(std::max(entry.items.size(), index + 1));
  return entry.items[index];
}

}  // namespace

absl::StatusOr<std::string> ExportScene(const Engine& engine) {
  const Scene& scene = engine.scene();
  ASSIGN_OR_RETURN(Setting root, ParseToml(scene.source.text, scene.source.name));
  int part = 0;
  for (size_t i = 0; i < scene.instruments.size(); ++i) {
    WriteParameters(engine.part(part++), std::nullopt, TableOf(root, "instrument", i));
  }
  for (size_t i = 0; i < scene.rooms.size(); ++i) {
    Setting& table = TableOf(root, "room", i);
    EntryOf(table, "name", TextSetting(scene.rooms[i].name));
    WriteParameters(engine.part(part++), scene.rooms[i].speakers(), table);
  }
  return WriteToml(root);
}

}  // namespace temblor::server
