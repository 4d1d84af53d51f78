#include "clients/cli/table_options.h"

#include <absl/strings/str_replace.h>

namespace temblor::cli {
namespace {

std::string FlagOfKey(const std::string& key) {
  return "--" + absl::StrReplaceAll(key, {{"_", "-"}});
}

// A column may be called 2024, so only some keys take a number.
Setting ValueOfFlag(const std::string& key, const std::string& text) {
  Setting value = ParseValue(text);
  if (value.type == Setting::Type::kNumber && (key == "header_line" || key == "missing"))
    return value;
  return {.type = Setting::Type::kText, .text = text};
}

}  // namespace

void TableOptions::AddTo(Command& command, std::span<const TableKey> keys) {
  for (const TableKey& key : keys)
    command.Text(FlagOfKey(key.name), key.placeholder, given_[key.name], key.help);
}

Setting TableOptions::keys() const {
  Setting table{.location = "--"};
  for (const auto& [key, texts] : given_) {
    if (texts.empty()) continue;
    Setting list{.type = Setting::Type::kList};
    for (const std::string& text : texts) list.items.push_back(ValueOfFlag(key, text));
    Setting& value = table.items.emplace_back(list.items.size() == 1 ? list.items[0] : list);
    value.Relabel(key, FlagOfKey(key));
  }
  return table;
}

}  // namespace temblor::cli
