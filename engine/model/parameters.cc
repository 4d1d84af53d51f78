#include "engine/model/parameters.h"

#include <algorithm>
#include <stdexcept>

#include <absl/strings/str_join.h>

#include "engine/core/names.h"

namespace temblor {

std::vector<double> Value::List(const Parameter& parameter) const {
  std::vector<double> list = items;
  list.resize(std::max(list.size(), parameter.initial_items.size()), number);
  return list;
}

void Value::Assign(std::optional<int> index, double assigned, Source by) {
  source = by;
  if (index) {
    items.resize(std::max<size_t>(items.size(), *index + 1), number);
    items[*index] = assigned;
  } else {
    number = assigned;
    items.clear();
  }
}

std::string FormatValue(const Parameter& parameter, const Value& value) {
  if (parameter.is_file()) return value.file;
  if (value.items.empty()) return parameter.Format(value.number);
  const auto format = [&](std::string* out, double item) { *out += parameter.Format(item); };
  return absl::StrCat("[", absl::StrJoin(value.List(parameter), ", ", format), "]");
}

Parameters::Parameters(std::span<const Parameter> table) : table_(table) {
  for (const Parameter& parameter : table)
    values_.push_back({.number = parameter.initial, .items = parameter.initial_items});
}

bool Parameters::IsRowOf(string_view name, int row) const {
  return SameName(name, table_[row].name) && *FindNamed("parameter", name, table_) == row;
}

int Parameters::RowOf(string_view name) const {
  for (int row = 0; row < rows(); ++row) {
    if (table_[row].name == name) return row;
  }
  throw std::logic_error(absl::StrCat("no parameter ", name));
}

}  // namespace temblor
