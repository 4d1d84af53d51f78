#include "server/services/parameter_values.h"

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "proto/describe.h"
#include "server/services/control_requests.h"

namespace temblor::server {
namespace {

void AddValue(const PartSettings& part, int row, std::optional<int> item,
              v1::ParameterValues& reply) {
  const Parameter& parameter = part.parameters().table()[row];
  const Value& whole = part.at(row);
  const Value value = item ? Value{.number = whole.item(*item)} : whole;
  v1::ParameterValues::Value& added = *reply.add_values();
  added.set_parameter(absl::StrCat(part.spec().name, ".", parameter.name,
                                   item ? absl::StrCat("[", *item + 1, "]") : ""));
  added.set_value(value.number);
  added.mutable_items()->Add(value.items.begin(), value.items.end());
  added.set_text(item ? FormatValue(parameter, value) : part.Format(row));
  const Value unset = part.Unset(row);
  const bool untouched = item && unset.item(*item) == value.number;
  added.set_source(temblor::NameOf((untouched ? unset : whole).source));
  added.set_pinned(whole.pinned() && part.spec().HasCycle(row));
}

void AddCombination(const PartSettings& part, v1::ParameterValues& reply) {
  v1::ParameterValues::Value& added = *reply.add_values();
  added.set_parameter(part.spec().name + ".combination");
  added.set_value(part.combination());
  added.set_text(absl::StrCat(part.combination()));
  added.set_source(temblor::NameOf(Value::Source::kCombination));
}

void AddPart(const PartSettings& part, v1::ParameterValues& reply) {
  if (!part.spec().cycles.empty()) AddCombination(part, reply);
  for (int row = 0; row < part.parameters().rows(); ++row) AddValue(part, row, std::nullopt, reply);
}

absl::Status AddNamed(const Scene& scene, std::span<const PartSettings> settings,
                      const std::string& name, v1::ParameterValues& reply) {
  if (!absl::StrContains(name, '.')) {
    ASSIGN_OR_RETURN(const int part, scene.FindPart(name));
    AddPart(settings[part], reply);
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const Address address, ParseAddress(name));
  ASSIGN_OR_RETURN(const int index, scene.FindPart(address.target));
  const PartSettings& part = settings[index];
  const absl::StatusOr<int> row =
      FindNamed("parameter", address.name, part.spec().model->parameters);
  if (!row.ok() && SameName(address.name, "combination") && !address.index) {
    AddCombination(part, reply);
    return absl::OkStatus();
  }
  RETURN_IF_ERROR(row.status());
  const auto item = ResolveIndex(address.index, part.parameters().table()[*row].max_items);
  RETURN_IF_ERROR(Within(name, item.status()));
  if (scene.IsRoom(index) && address.index) {
    const Layout& layout = scene.rooms[index - scene.PartOfRoom(0)].layout;
    if (std::ranges::count(layout, *address.index, &Speaker::output) == 0)
      return Invalid(name, ": the room has speakers ", ListOutputs(layout));
  }
  AddValue(part, *row, *item, reply);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::ParameterValues> GetValues(const Scene& scene,
                                              std::span<const PartSettings> settings,
                                              const v1::GetRequest& request) {
  if (request.parameters_size() > kMaxAssignments)
    return Invalid("a call gets at most ", kMaxAssignments, " parameters");
  v1::ParameterValues reply;
  if (request.parameters().empty()) {
    for (const PartSettings& part : settings) AddPart(part, reply);
  }
  for (const std::string& name : request.parameters())
    RETURN_IF_ERROR(AddNamed(scene, settings, name, reply));
  return reply;
}

}  // namespace temblor::server
