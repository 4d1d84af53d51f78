#pragma once

#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor {

// Changes some values in a TOML document, and leaves every other byte as it is. Each setting that
// says where must come from ParseToml of that document.
class TomlEditor {
 public:
  // `text` must outlive this.
  explicit TomlEditor(string_view text) : text_(text) {}

  // Whether it is written in braces.
  bool IsInline(const Setting& table) const;

  void Replace(const Setting& old, const Setting& value);
  // After the table's last plain value.
  void Add(const Setting& table, const Setting& entry);
  // Its comment stays. It must not be in braces.
  void Remove(const Setting& entry);

  std::string Result() const;

 private:
  struct Change {
    size_t begin = 0;
    size_t end = 0;
    std::string text;
  };

  size_t EndOfLine(size_t at) const;
  // Moves those of a list that goes to the end of its last line.
  void KeepComments(size_t begin, size_t end);

  string_view text_;
  std::vector<Change> changes_;
};

}  // namespace temblor
