#include "clients/osc-bridge/query/attributes.h"

#include <algorithm>
#include <limits>

#include "clients/osc-bridge/parameters/values.h"

namespace temblor::osc {
namespace {

using Description = v1::ParameterDescription;

std::string ItemName(const std::string& name, std::optional<int> item) {
  return item ? absl::StrCat(name, " ", *item) : name;
}

Json ToJson(const Argument& argument) {
  if (const auto* text = std::get_if<std::string>(&argument)) return *text;
  if (const auto* whole = std::get_if<int32_t>(&argument)) return *whole;
  return NumberOf(argument).value_or(0);
}

// The proposal's name for a unit, or else our own. libossia cuts "gain.db" off at -96.
std::string QueryUnit(const std::string& unit) {
  constexpr std::pair<const char*, const char*> kUnits[] = {
      {"dB", "gain.db-raw"}, {"Hz", "time.hz"},   {"s", "time.second"},
      {"ms", "time.ms"},     {"m", "distance.m"}, {"degrees", "angle.degree"}};
  for (const auto& [ours, theirs] : kUnits) {
    if (unit == ours) return theirs;
  }
  return unit;
}

// Clients hold a bound in 32 bits.
template <typename Number>
Json Bounds(double min, double max) {
  const auto fit = [](double bound) {
    const double most = std::numeric_limits<Number>::max();
    return ToJson(static_cast<Number>(std::clamp(bound, -most, most)));
  };
  return {{"MIN", fit(min)}, {"MAX", fit(max)}};
}

Json RangeOf(const Description& parameter) {
  if (parameter.type() == Description::CHOICE) {
    const auto& choices = parameter.choices();
    return {{"VALS", std::vector<std::string>(choices.begin(), choices.end())}};
  }
  return parameter.type() == Description::REAL ? Bounds<float>(parameter.min(), parameter.max())
                                               : Bounds<int32_t>(parameter.min(), parameter.max());
}

char TypeTag(const Description& parameter) {
  if (parameter.type() == Description::CHOICE) return 's';
  return parameter.type() == Description::REAL ? 'f' : 'i';
}

void AddRange(Json range, Json& node) {
  node["RANGE"].push_back(std::move(range));
  node["CLIPMODE"].push_back("both");
}

}  // namespace

Json Attributes(string_view type, Access access, string_view name, string_view help) {
  return {{"TYPE", std::string(type)},
          {"ACCESS", static_cast<int>(access)},
          {"DESCRIPTION", absl::StrCat(name, help.empty() ? "" : ": ", help)}};
}

Json ParameterAttributes(const SceneMirror::Setting& setting) {
  const auto& [address, value] = setting;
  const Description& parameter = *address.parameter;
  Json node = Attributes("f", Access::kReadWrite, ItemName(address.name, address.index),
                         address.index ? "" : parameter.help());
  node["VALUE"].push_back(ToJson(ArgumentFor(parameter, address.form, value)));
  if (address.form == Form::kFader) {
    AddRange(Bounds<float>(0, 1), node);
  } else if (parameter.type() == Description::SWITCH) {
    node["TYPE"] = value != 0 ? "T" : "F";  // libossia takes the value from the tag.
    node["VALUE"][0] = value != 0;
  } else {
    node["TYPE"] = std::string(1, TypeTag(parameter));
    AddRange(RangeOf(parameter), node);
    // With a unit that it knows, libossia would make a whole number a float.
    const bool real = parameter.type() == Description::REAL;
    if (!parameter.unit().empty())
      node["UNIT"].push_back(real ? QueryUnit(parameter.unit()) : parameter.unit());
  }
  if (IsLevel(parameter)) node["CLIPMODE"][0] = "low";
  return node;
}

Json ActionAttributes(const v1::ActionDescription& action, std::optional<int> item) {
  Json node = Attributes("I", Access::kWrite, ItemName(action.name(), item), action.help());
  if (action.arguments().empty()) return node;
  node["TYPE"] = std::string(action.arguments_size(), 'f');
  for (const Description& argument : action.arguments()) {
    AddRange(Bounds<float>(argument.min(), argument.max()), node);
  }
  return node;
}

Json OutputAttributes(const OutputShape& output, std::optional<int> item, const Message* latest) {
  const v1::OutputDescription& description = output.description;
  Json node =
      Attributes("i", Access::kRead, ItemName(description.name(), item), description.help());
  if (description.pulse()) return node;
  const int count = item ? 1 : std::max(1, output.items);
  node["TYPE"] = std::string(count, 'f');
  // An output may leave its usual range, and a client would cut it off at a RANGE.
  for (int i = 0; i < count; ++i) {
    const bool known = latest != nullptr && i < std::ssize(latest->arguments);
    node["VALUE"].push_back(known ? ToJson(latest->arguments[i]) : Json(0.0));
  }
  return node;
}

}  // namespace temblor::osc
