#include "server/editing/value_writer.h"

#include <algorithm>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/keys.h"
#include "engine/scene/readers.h"
#include "engine/text/toml_editor.h"
#include "server/steering/export_scene.h"

namespace temblor::server {
namespace {

std::vector<int> RowsToWrite(const PartSettings& part, bool is_room) {
  std::vector<int> rows;
  for (int row = 0; row < part.parameters().rows(); ++row) {
    const std::string& name = part.parameters().table()[row].name;
    if (part.at(row).source != Value::Source::kRoute && !part.at(row).PlaysLike(part.Unset(row)) &&
        !(is_room && (name == "mute" || name == "open")))
      rows.push_back(row);
  }
  return rows;
}

const Setting* FindTable(const Setting& document, const PartSpec& part, bool is_room) {
  for (const Setting& table : document.Tables(is_room ? "room" : "instrument")) {
    const Setting* model = table.Find("model");
    const Setting* name = table.Find("name") != nullptr ? table.Find("name") : model;
    if (SameName(name != nullptr ? name->text : kDefaultRoom, part.name) &&
        (is_room || (model != nullptr && SameName(model->text, part.model->name))))
      return &table;
  }
  return nullptr;
}

// Where an instrument of equations gives one of its own parameters a value.
const Setting* FindDefinition(const Setting& table, const std::string& name) {
  const Setting* parameters = table.Find("parameters");
  const Setting* entry = parameters != nullptr ? parameters->Find(name) : nullptr;
  if (entry == nullptr || entry->key != name) return nullptr;
  return entry->type == Setting::Type::kTable ? entry->Find("value") : entry;
}

bool WriteEntries(const Setting& table, std::vector<const Setting*> old,
                  std::span<const Setting> entries, TomlEditor& editor) {
  const auto is_rewritten = [&](const Setting* entry) {
    const auto same_key = [&](const Setting& each) { return SameName(each.key, entry->key); };
    return std::ranges::any_of(entries, same_key);
  };
  if (editor.IsInline(table) && !std::ranges::all_of(old, is_rewritten)) return false;
  for (const Setting& entry : entries) {
    const auto found = std::ranges::find_if(
        old, [&](const Setting* each) { return SameName(each->key, entry.key); });
    if (found == old.end()) {
      editor.Add(table, entry);
    } else {
      editor.Replace(**found, entry);
      old.erase(found);
    }
  }
  for (const Setting* entry : old) editor.Remove(*entry);
  return true;
}

bool WriteRow(const Setting& table, const PartSettings& part, int row, bool is_room,
              TomlEditor& editor) {
  const Parameter& parameter = part.parameters().table()[row];
  Value value = part.at(row);
  std::vector<const Setting*> old;
  for (const Setting& entry : table.items) {
    if (part.parameters().IsRowOf(BareName(entry.key), row)) old.push_back(&entry);
  }
  const Setting* definition = old.empty() ? FindDefinition(table, parameter.name) : nullptr;
  if (definition != nullptr && value.pinned()) {
    // A list there has every copy's value.
    value.items = value.List(parameter);
    if (!value.items.empty()) value.number = parameter.initial;
    editor.Replace(*definition, EntriesFor(parameter, value, parameter.max_items).front());
    return true;
  }
  const int longest = is_room ? part.parameters().Integer("speakers") : parameter.max_items;
  return WriteEntries(
      table, old, value.pinned() ? EntriesFor(parameter, value, longest) : std::vector<Setting>(),
      editor);
}

bool IsOverridden(const Scene& scene, const std::string& address) {
  return std::ranges::any_of(scene.source.overrides, [&](const std::string& assignment) {
    return SameName(assignment.substr(0, assignment.find_first_of("[= ")), address);
  });
}

void WritePart(const Setting& document, const SceneSettings& playing, int index, TomlEditor& editor,
               TextWithValues& result) {
  const PartSettings& part = playing.parts[index];
  const bool is_room = playing.scene->IsRoom(index);
  const Setting* table = FindTable(document, part.spec(), is_room);
  const auto report = [&](const std::string& name, bool written) {
    const std::string address = absl::StrCat(part.spec().name, ".", name);
    if (!written) return result.notes.push_back(address + " has no place in this text");
    result.written.push_back(address);
    if (IsOverridden(*playing.scene, address))
      result.notes.push_back(address + " is written, but the server's --set goes on top of it");
  };
  for (const int row : RowsToWrite(part, is_room)) {
    const std::string& name = part.parameters().table()[row].name;
    if (playing.fades[index].Moves(row)) {
      result.notes.push_back(
          absl::StrCat(part.spec().name, ".", name, " is fading, and was left out"));
    } else {
      report(name, table != nullptr && WriteRow(*table, part, row, is_room, editor));
    }
  }
  if (part.combination() == part.spec().first_combination) return;
  const Setting entry{.type = Setting::Type::kNumber,
                      .key = "first_combination",
                      .number = 1.0 * part.combination()};
  std::vector<const Setting*> old;
  if (table != nullptr && table->Find(entry.key) != nullptr) old.push_back(table->Find(entry.key));
  report(entry.key, table != nullptr && WriteEntries(*table, old, {&entry, 1}, editor));
}

}  // namespace

absl::StatusOr<TextWithValues> WriteValues(std::string text, const SceneSettings& playing) {
  const std::string& name = playing.scene->source.name;
  ASSIGN_OR_RETURN(Setting document, ParseToml(text, name));
  const PartSettings& last_room = playing.parts.back();
  if (document.Find("room") == nullptr && last_room.spec().name == kDefaultRoom &&
      !RowsToWrite(last_room, /*is_room=*/true).empty()) {
    absl::StrAppend(&text, absl::EndsWith(text, "\n") ? "" : "\n", "\n[[room]]\nname = \"",
                    kDefaultRoom, "\"\n");
    ASSIGN_OR_RETURN(document, ParseToml(text, name));
  }
  TomlEditor editor(text);
  TextWithValues result;
  for (int part = 0; part < playing.scene->parts(); ++part)
    WritePart(document, playing, part, editor, result);
  result.text = editor.Result();
  if (ParseToml(result.text, name).ok()) return result;
  return absl::FailedPreconditionError(
      "the values cannot be written into a text laid out like this one; `temblor preset export` "
      "gives them without its comments");
}

}  // namespace temblor::server
