#include "engine/model/parameters.h"

#include <algorithm>
#include <stdexcept>

namespace temblor {

Parameters::Parameters(std::span<const Parameter> table) : table_(table) {
  for (const Parameter& parameter : table) values_.push_back({.number = parameter.initial});
}

const Value& Parameters::operator[](string_view name) const {
  for (size_t row = 0; row < table_.size(); ++row) {
    if (table_[row].name == name) return values_[row];
  }
  throw std::logic_error(absl::StrCat("no parameter ", name));
}

void Parameters::Transfer(StateArchive& archive) {
  for (size_t row = 0; row < table_.size(); ++row) {
    const Parameter& parameter = table_[row];
    if (!parameter.live || parameter.is_file()) continue;
    Value& value = values_[row];
    archive.Field(value.given);
    archive.Field(value.number);
    if (parameter.max_items > 0) {
      archive.Size(value.items, parameter.max_items);
      archive.Fields(value.items);
    }
    if (!archive.loading()) continue;
    const auto allowed = [&](double number) { return parameter.Nearest(number) == number; };
    archive.Require(allowed(value.number) &&
                    std::all_of(value.items.begin(), value.items.end(), allowed));
  }
}

}  // namespace temblor
