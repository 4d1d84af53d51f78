#include "engine/text/setting.h"

#include <utility>

#include "engine/core/names.h"

namespace temblor {

const Setting* Setting::Find(string_view name) const {
  if (type != Type::kTable) return nullptr;
  const Setting* found = nullptr;
  for (const Setting& item : items) {
    if (item.key == name) return &item;
    if (!SameName(item.key, name)) continue;
    if (found == nullptr || WithUnderscores(item.key) == WithUnderscores(name)) found = &item;
  }
  return found;
}

Setting* Setting::Find(string_view name) {
  return const_cast<Setting*>(std::as_const(*this).Find(name));
}

void Setting::Put(const std::string& name, Setting value) {
  value.key = name;
  Setting* entry = Find(name);
  (entry != nullptr ? *entry : items.emplace_back()) = std::move(value);
}

void Setting::Erase(string_view name) {
  std::erase_if(items, [&](const Setting& item) { return SameName(item.key, name); });
}

std::span<const Setting> Setting::Tables(string_view name) const {
  return const_cast<Setting*>(this)->Tables(name);
}

std::span<Setting> Setting::Tables(string_view name) {
  Setting* entry = Find(name);
  if (entry == nullptr) return {};
  return entry->type == Type::kList ? std::span(entry->items) : std::span(entry, 1);
}

absl::Status Setting::Error(string_view reason) const {
  return Invalid(location, location.empty() ? "" : ": ", key, key.empty() ? "" : ": ", reason);
}

void Setting::Relabel(const std::string& new_key, const std::string& new_location) {
  key = new_key;
  location = new_location;
  for (Setting& item : items) item.Relabel(type == Type::kList ? key : item.key, location);
}

std::string Setting::Shown() const {
  switch (type) {
    case Type::kTable:
      return "a table";
    case Type::kList:
      return "a list";
    case Type::kNumber:
      return FormatNumber(number);
    case Type::kSwitch:
      return number != 0 ? "true" : "false";
    case Type::kText:
      break;
  }
  return "the text " + Quoted(text);
}

}  // namespace temblor
