#include "engine/scene/keys.h"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "engine/core/names.h"

namespace temblor {

string_view BareName(string_view key) {
  key = key.substr(0, key.find('['));
  return absl::StripAsciiWhitespace(key.substr(key.rfind('.') + 1));
}

KeySpelling::KeySpelling(std::span<const Setting> instruments) {
  for (const Setting& instrument : instruments) {
    for (const char* section : {"parameters", "start"}) {
      for (const Setting& table : instrument.Tables(section)) {
        std::set<std::string>& names = exact_.emplace_back();
        for (const Setting& entry : table.items) names.insert(entry.key);
      }
    }
  }
}

bool KeySpelling::SameKey(string_view a, string_view b) const {
  if (!SameName(a, b)) return false;
  const std::string first = WithUnderscores(BareName(a));
  const std::string second = WithUnderscores(BareName(b));
  return first == second || std::ranges::none_of(exact_, [&](const std::set<std::string>& names) {
           return names.contains(first) && names.contains(second);
         });
}

absl::Status KeySpelling::CheckNoneTwice(const Setting& setting) const {
  for (const Setting& item : setting.items) {
    RETURN_IF_ERROR(CheckNoneTwice(item));
    if (setting.type != Setting::Type::kTable) continue;
    for (const Setting* earlier = setting.items.data(); earlier != &item; ++earlier) {
      if (!SameKey(earlier->key, item.key)) continue;
      return item.Error(absl::StrCat("already given as ", Quoted(earlier->key), " at ",
                                     earlier->location, "; spell both alike, or remove one"));
    }
  }
  return absl::OkStatus();
}

}  // namespace temblor
