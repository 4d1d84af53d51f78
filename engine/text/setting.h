#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// A value as a person wrote it, and where: a scene file is a tree of these.
struct Setting {
  enum class Type { kTable, kList, kNumber, kSwitch, kText };
  // In a file, counting characters from 1.
  struct Position {
    uint32_t line = 1;
    uint32_t column = 1;
  };
  // Where the value is written, with any quotes, brackets or heading.
  struct Origin {
    std::shared_ptr<const std::string> document;  // Only a text has it.
    Position begin;
    Position end;  // Just past it.
  };

  Type type = Type::kTable;
  std::string key;       // The items of a list have the list's key.
  std::string location;  // "hall.toml:12", "--set sand.h=9", or empty.
  double number = 0;     // Of a number, or 0 or 1 for a switch.
  std::string text;
  std::vector<Setting> items;  // Of a list or a table, in the order written.
  bool implied = false;        // Not written, but the default of the scene's format.
  Origin origin;

  // A table's entry, as spelt or else in any letter case, or null.
  const Setting* Find(string_view name) const;
  Setting* Find(string_view name);

  // Gives a table this entry, in place of any that it has by that name.
  void Put(const std::string& name, Setting value);
  void Erase(string_view name);

  // The tables under `name`, which may be written as [name] or as [[name]].
  std::span<const Setting> Tables(string_view name) const;
  std::span<Setting> Tables(string_view name);
  // "hall.toml:12: h: `reason`".
  absl::Status Error(string_view reason) const;
  // Gives a value that did not come from a file its key, and all within it their location.
  void Relabel(const std::string& new_key, const std::string& new_location);
  // The value, short enough for a message.
  std::string Shown() const;
};

// Reads a TOML document in UTF-8. `name` goes into each location.
absl::StatusOr<Setting> ParseToml(string_view text, string_view name);

// Reads the right-hand side of `--set`: a TOML value, or else bare text.
Setting ParseValue(string_view text);

}  // namespace temblor
