#include "server/steering/export_scene.h"

#include <algorithm>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/scene/keys.h"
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

Setting ListSetting(const Parameter& parameter, const Value& value, size_t size) {
  Setting list{.type = Setting::Type::kList};
  for (size_t i = 0; i < size; ++i) list.items.push_back(SingleSetting(parameter, value.item(i)));
  return list;
}

void WriteSettings(const PartSettings& settings, std::optional<int> speakers, bool with_routed,
                   Setting& table) {
  if (settings.combination() != settings.spec().first_combination) {
    table.Put("first_combination", NumberSetting(settings.combination()));
  }
  for (int row = 0; row < settings.parameters().rows(); ++row) {
    const Parameter& parameter = settings.parameters().table()[row];
    const Value& value = settings.at(row);
    if (value.PlaysLike(settings.Unset(row)) ||
        (value.source == Value::Source::kRoute && !with_routed))
      continue;
    std::erase_if(table.items, [&](const Setting& entry) {
      return settings.parameters().IsRowOf(BareName(entry.key), row);
    });
    if (!value.pinned()) continue;
    // Setting::Put would take `K` for `k`.
    for (Setting& entry : EntriesFor(parameter, value, speakers.value_or(parameter.max_items)))
      table.items.push_back(std::move(entry));
  }
}

// A scene's file is found beside it, but one that an override gave was not.
std::string RemarksOnFiles(const Scene& scene, Setting& document) {
  std::string remarks;
  for (const char* kind : {"instrument", "room"}) {
    for (const Setting& table : document.Tables(kind)) {
      for (const Setting& entry : table.items) {
        const auto is_named = [&](const auto& asset) {
          return FileNameOf(asset.first) == entry.text;
        };
        if (!absl::StartsWith(entry.location, "--set ") ||
            std::ranges::none_of(scene.source.assets, is_named))
          continue;
        absl::StrAppend(&remarks, "# ", Quoted(entry.text),
                        " is in the server's working directory: correct its name below.\n");
      }
    }
  }
  return remarks;
}

absl::StatusOr<std::string> WriteChecked(const Scene& scene, std::span<const PartSettings> settings,
                                         bool with_routed) {
  ASSIGN_OR_RETURN(Setting document, ParseDocument(scene.source));
  size_t part = 0;
  for (Setting& table : document.Tables("instrument"))
    WriteSettings(settings[part++], std::nullopt, with_routed, table);
  for (Setting& table : document.Tables("room")) {
    const PartSettings& room = settings[part++];
    WriteSettings(room, room.parameters().Integer("speakers"), with_routed, table);
  }
  std::string text = RemarksOnFiles(scene, document) + WriteToml(document);
  RETURN_IF_ERROR(ParseScene({"the export", text, {}, scene.source.assets}).status());
  return text;
}

}  // namespace

// The items that a scene's list lacks have the default. So beside another number they are written
// one by one, or if there are too many for that, the list is made as long as any can be.
std::vector<Setting> EntriesFor(const Parameter& parameter, const Value& value, size_t longest) {
  constexpr size_t kMostSingleItems = 64;
  std::vector<Setting> entries;
  const auto add = [&](const std::string& key, Setting setting) {
    entries.emplace_back(std::move(setting)).key = key;
  };
  if (!value.items.empty() && value.number == parameter.initial) {
    add(parameter.name, ListSetting(parameter, value, value.List(parameter).size()));
    return entries;
  }
  std::vector<size_t> singles;
  for (size_t i = 0; i < value.items.size(); ++i) {
    // The last gives the list its length, which a filter goes by.
    if (value.items[i] != value.number || i + 1 == value.items.size()) singles.push_back(i);
  }
  if (singles.size() > kMostSingleItems) {
    add(parameter.name, ListSetting(parameter, value, longest));
    return entries;
  }
  add(parameter.name, SingleSetting(parameter, value.number));
  for (const size_t i : singles) {
    add(absl::StrCat(parameter.name, "[", i + 1, "]"), SingleSetting(parameter, value.items[i]));
  }
  return entries;
}

absl::StatusOr<std::string> ExportScene(const Scene& scene,
                                        std::span<const PartSettings> settings) {
  absl::StatusOr<std::string> text = WriteChecked(scene, settings, /*with_routed=*/true);
  // Routes can mix values that a scene is refused for. They will write their own again anyway.
  if (!text.ok()) text = WriteChecked(scene, settings, /*with_routed=*/false);
  if (text.ok()) return text;
  return absl::FailedPreconditionError(absl::StrCat(
      "no scene can start with the values that are playing: ", text.status().message()));
}

}  // namespace temblor::server
