#include "engine/text/toml_writer.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_join.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

std::string TomlString(string_view text, bool in_lines = false) {
  const char* quotes = in_lines ? "\"\"\"" : "\"";
  std::string quoted = absl::StrCat(quotes, in_lines ? "\n" : "");
  for (const char c : text) {
    if (absl::ascii_iscntrl(c) && !(in_lines && c == '\n')) {
      absl::StrAppend(&quoted, "\\u", absl::Hex(c, absl::kZeroPad4));
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + quotes;
}

std::string TomlKey(const std::string& key) {
  const auto bare = [](char c) { return absl::ascii_isalnum(c) || c == '_' || c == '-'; };
  return !key.empty() && std::all_of(key.begin(), key.end(), bare) ? key : TomlString(key);
}

bool IsListOfTables(const Setting& setting) {
  const auto is_table = [](const Setting& item) { return item.type == Setting::Type::kTable; };
  return setting.type == Setting::Type::kList && !setting.items.empty() &&
         std::all_of(setting.items.begin(), setting.items.end(), is_table);
}

void DropImplied(Setting& setting) {
  std::erase_if(setting.items, [](const Setting& item) { return item.implied; });
  for (Setting& item : setting.items) DropImplied(item);
}

}  // namespace

std::string TomlValue(const Setting& setting) {
  const auto join = [&](const char* separator, std::string (*format)(const Setting&)) {
    return absl::StrJoin(setting.items, separator,
                         [&](std::string* out, const Setting& item) { *out += format(item); });
  };
  switch (setting.type) {
    case Setting::Type::kNumber:
      return FormatNumber(setting.number);
    case Setting::Type::kSwitch:
      return setting.number != 0 ? "true" : "false";
    case Setting::Type::kText:
      return TomlString(setting.text, absl::StrContains(setting.text, '\n'));
    case Setting::Type::kTable:
      return "{ " + join(", ", TomlPair) + " }";
    case Setting::Type::kList:
      break;
  }
  return IsListOfTables(setting) ? "[\n  " + join(",\n  ", TomlValue) + ",\n]"
                                 : "[" + join(", ", TomlValue) + "]";
}

std::string TomlPair(const Setting& entry) { return TomlKey(entry.key) + " = " + TomlValue(entry); }

std::string WriteToml(Setting root) {
  DropImplied(root);
  std::string head;
  std::string sections;
  for (const Setting& entry : root.items) {
    if (!IsListOfTables(entry)) {
      head += TomlPair(entry) + "\n";
      continue;
    }
    for (const Setting& table : entry.items) {
      sections += "\n[[" + TomlKey(entry.key) + "]]\n";
      for (const Setting& item : table.items) sections += TomlPair(item) + "\n";
    }
  }
  return head + sections;
}

}  // namespace temblor
