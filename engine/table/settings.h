// The keys that say how to read a table, checked.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor::tabular {

struct Settings {
  std::vector<std::string> time;  // The rest are empty where the file is to show.
  std::string time_unit;
  std::string date_order;
  std::string backwards;
  std::string series;
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<int> header_line;
  std::optional<std::vector<std::string>> missing;
  bool from_flags = false;

  // Whether `missing` has the cell as it is written.
  bool IsMissing(string_view cell) const;
  // For a message: `date_order = "dmy"` or `--date-order dmy`.
  std::string Spelt(string_view key, string_view value) const;
};

// Keys that are not among TableKeys() are left to the caller.
absl::StatusOr<Settings> ReadSettings(const Setting& keys);

// What the parts of the reader have to say.
struct Remarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  template <typename... Pieces>
  void Note(const Pieces&... pieces) {
    notes.push_back(absl::StrCat(pieces...));
  }
  template <typename... Pieces>
  void Warn(const Pieces&... pieces) {
    warnings.push_back(absl::StrCat(pieces...));
  }
};

// Rows or cells with one fault, for a single remark on them all.
struct Tally {
  size_t count = 0;
  int line = 0;  // Of the first.
  std::string text;

  void Add(int at_line, string_view its_text);
  // `line 7: "oops"`.
  std::string First() const;
  // `3 rows (the first on line 7: "oops")`.
  std::string Of(string_view thing) const;
  // Whether they are the odd slips of a long file, and no sign that it is being misread.
  bool IsRareAmong(size_t all) const { return count * 100 <= all; }
};

}  // namespace temblor::tabular
