#include "engine/text/toml_editor.h"

#include <algorithm>

#include "engine/text/caret.h"
#include "engine/text/toml_writer.h"

namespace temblor {

size_t TomlEditor::EndOfLine(size_t at) const {
  return std::min(text_.find('\n', at), text_.size());
}

bool TomlEditor::IsInline(const Setting& table) const {
  return text_[ByteOf(text_, table.origin.begin)] == '{';
}

void TomlEditor::Replace(const Setting& old, const Setting& value) {
  const size_t begin = ByteOf(text_, old.origin.begin);
  const size_t end = ByteOf(text_, old.origin.end);
  const bool was_list = old.type == Setting::Type::kList && !old.items.empty();
  if (was_list && value.type == old.type && value.items.size() >= old.items.size()) {
    const size_t last = ByteOf(text_, old.items.back().origin.end);
    for (size_t i = 0; i < value.items.size(); ++i) {
      if (i >= old.items.size()) {
        changes_.push_back({last, last, ", " + TomlValue(value.items[i])});
      } else if (TomlValue(old.items[i]) != TomlValue(value.items[i])) {
        Replace(old.items[i], value.items[i]);
      }
    }
    return;
  }
  changes_.push_back({begin, end, TomlValue(value)});
  if (was_list) KeepComments(begin, end);
}

void TomlEditor::KeepComments(size_t begin, size_t end) {
  for (size_t at = text_.find('#', begin); at < end; at = text_.find('#', EndOfLine(at))) {
    changes_.push_back(
        {EndOfLine(end), EndOfLine(end), absl::StrCat("  ", text_.substr(at, EndOfLine(at) - at))});
  }
}

void TomlEditor::Add(const Setting& table, const Setting& entry) {
  size_t at = ByteOf(text_, table.origin.begin);
  if (IsInline(table)) {
    changes_.push_back({at + 1, at + 1, absl::StrCat(" ", TomlPair(entry), ",")});
    return;
  }
  for (const Setting& item : table.items) {
    // The others may stand under a heading of their own.
    if (item.type != Setting::Type::kTable && item.type != Setting::Type::kList)
      at = std::max(at, ByteOf(text_, item.origin.end));
  }
  changes_.push_back({EndOfLine(at), EndOfLine(at), "\n" + TomlPair(entry)});
}

void TomlEditor::Remove(const Setting& entry) {
  const size_t line = text_.rfind('\n', ByteOf(text_, entry.origin.begin)) + 1;
  const size_t end =
      std::min(text_.find_first_not_of(" \t", ByteOf(text_, entry.origin.end)), text_.size());
  const bool alone = end == EndOfLine(end) && line > 0;
  changes_.push_back({alone ? line - 1 : line, end, ""});
  if (entry.type == Setting::Type::kList) KeepComments(ByteOf(text_, entry.origin.begin), end);
}

std::string TomlEditor::Result() const {
  std::vector<Change> changes = changes_;
  std::ranges::stable_sort(changes, {}, [](const Change& c) { return std::pair(c.begin, c.end); });
  std::string result;
  size_t copied = 0;
  for (const auto& [begin, end, text] : changes) {
    absl::StrAppend(&result, text_.substr(copied, std::max(begin, copied) - copied), text);
    copied = std::max(copied, end);
  }
  return absl::StrCat(result, text_.substr(copied));
}

}  // namespace temblor
