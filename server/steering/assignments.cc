#include "server/steering/assignments.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"

namespace temblor::server {

std::string FormatList(std::span<const double> items) {
  const auto format = [](std::string* out, double item) { *out += FormatNumber(item); };
  return absl::StrCat("[", absl::StrJoin(items, ", ", format), "]");
}

std::string WriteAssignments(const Part& part, string_view parameter) {
  const std::span<const Parameter> table = part.parameters().table();
  const int row = *FindNamed("parameter", parameter, table);
  const auto line = [&](const std::string& value) {
    return absl::StrCat(part.spec().name, ".", parameter, "=", value, "\n");
  };
  if (part.Cycles(row)) return line("cycle");
  const Value& value = part.parameters().at(row);
  return line(table[row].Format(value.number)) +
         (value.items.empty() ? "" : line(FormatList(value.items)));
}

std::string WriteLiveAssignments(const Part& part) {
  std::string lines;
  for (const Parameter& parameter : part.parameters().table()) {
    if (parameter.live && !parameter.is_file()) lines += WriteAssignments(part, parameter.name);
  }
  return lines;
}

absl::StatusOr<std::vector<Input>> ReadAssignments(const Scene& scene, string_view lines) {
  std::vector<Input> inputs;
  for (const string_view line : absl::StrSplit(lines, '\n', absl::SkipEmpty())) {
    ASSIGN_OR_RETURN(inputs.emplace_back(), SetInput(scene, line));
  }
  return inputs;
}

}  // namespace temblor::server
