#include <algorithm>
#include <array>

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/keys.h"
#include "engine/scene/readers.h"

namespace temblor {
namespace {

struct NamedTable {
  std::string name;
  Setting* table;
};

bool IsRoom(const Setting& table) {
  return table.type == Setting::Type::kTable && SameName(table.key, "room");
}

void AddNamed(Setting& table, std::vector<NamedTable>& named) {
  const Setting* name = table.Find("name");
  if (name == nullptr) name = table.Find("model");
  if (name != nullptr) {
    named.push_back({name->text, &table});
  } else if (IsRoom(table)) {
    named.push_back({kDefaultRoom, &table});
  }
}

std::vector<NamedTable> NamedTables(Setting& document) {
  std::vector<NamedTable> named;
  for (const char* kind : {"instrument", "room", "sensor"}) {
    for (Setting& entry : document.items) {
      if (!SameName(entry.key, kind)) continue;
      AddNamed(entry, named);
      if (entry.type != Setting::Type::kList) continue;
      for (Setting& table : entry.items) AddNamed(table, named);
    }
  }
  return named;
}

// Another layout is another venue, which has none of the speakers that the file gave the room.
void DropReplacedSpeakers(string_view key, Setting& room) {
  std::vector<std::string> replaced = {"ring", "layout", "azimuth", "listener",
                                       "subwoofer_outputs"};
  if (SameName(key, "layout")) {
    replaced.insert(replaced.end(), {"subwoofers", "speaker_gain_db", "speaker_delay_ms"});
  } else if (!SameName(key, "ring") || room.Find("layout") == nullptr) {
    return;
  }
  std::erase_if(room.items, [&](const Setting& item) {
    return !absl::StartsWith(item.location, "--set ") &&
           FindName("key", BareName(item.key), replaced).ok();
  });
}

absl::Status ApplyOverride(const std::string& text, const std::string& location,
                           Setting& document) {
  ASSIGN_OR_RETURN(auto sides, ParseAssignment(text));
  auto& [key, value] = sides;
  Setting* table = &document;
  const auto is_key = [&](const char* name) { return SameName(sides.first, name); };
  if (std::ranges::none_of(std::array{"seed", "title", "lead_ms", "fast_sines"}, is_key)) {
    ASSIGN_OR_RETURN(const Address address, ParseAddress(key));
    const std::vector<NamedTable> named = NamedTables(document);
    ASSIGN_OR_RETURN(const int found,
                     FindNamed("instrument, room or sensor", address.target, named));
    table = named[found].table;
    key = address.index ? absl::StrCat(address.name, "[", *address.index, "]") : address.name;
  }
  value.Relabel(key, location);
  if (IsRoom(*table)) DropReplacedSpeakers(key, *table);
  const KeySpelling spelling({table, 1});
  std::erase_if(table->items,
                [&](const Setting& item) { return spelling.SameKey(item.key, sides.first); });
  table->items.push_back(std::move(value));
  return absl::OkStatus();
}

}  // namespace

absl::Status ApplyOverrides(std::span<const std::string> overrides, Setting& document) {
  for (const std::string& text : overrides) {
    const std::string location = absl::StrCat("--set ", text.size() < 60 ? text : Quoted(text));
    RETURN_IF_ERROR(Within(location, ApplyOverride(text, location, document)));
  }
  return absl::OkStatus();
}

}  // namespace temblor
