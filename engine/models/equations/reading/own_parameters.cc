#include <algorithm>
#include <cmath>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/expression/constant.h"
#include "engine/expression/tokens.h"
#include "engine/model/table_reader.h"
#include "engine/models/equations/reading/readers.h"

namespace temblor::equations {
namespace {

constexpr size_t kMaxOwnParameters = 256;
constexpr size_t kMaxLabelBytes = 400;

absl::Status CheckParameterName(const Name& name, const ModelInfo& model, size_t built_in) {
  const auto tokens = expression::Tokenize({.type = Setting::Type::kText, .text = name.spelling});
  if (!tokens.ok() || tokens->size() != 2 ||
      tokens->front().kind != expression::Token::Kind::kName || absl::StrContains(name.key, '\'')) {
    return name.Error(
        "cannot be a name in an equation: start with a letter, and go on with "
        "letters, digits and _");
  }
  // It will be a key of the instrument, and the end of an address.
  std::vector<std::string> taken = NamesOf(std::span(model.parameters).first(built_in));
  taken.insert(taken.end(), model.sections.begin(), model.sections.end());
  for (const Action& action : model.actions) taken.push_back(action.name);
  taken.insert(taken.end(), {"name", "model", "rooms", "combination", "combinations",
                             "first_combination", "next"});
  if (!FindName("key", name.spelling, taken).ok() && !absl::StartsWithIgnoreCase(name.key, "set_"))
    return absl::OkStatus();
  return name.Error(
      "every instrument of equations has a key or an action by this name; choose "
      "another, or set it outside parameters");
}

// A number, or one such as "8/3".
absl::StatusOr<double> ReadConstant(const Setting& setting) {
  ASSIGN_OR_RETURN(const Expression tree, expression::ParseExpression(setting, {}));
  ASSIGN_OR_RETURN(const double number, expression::ValueOfConstant(tree));
  if (std::abs(number) <= kLargestNumber) return number + 0.0;
  return setting.Error(absl::StrCat("must be a number within ±", FormatNumber(kLargestNumber)));
}

absl::Status ReadInitial(const Setting& value, int copies, Parameter& parameter) {
  const bool list = value.type == Setting::Type::kList;
  if (list && std::ssize(value.items) != copies) {
    return value.Error(absl::StrCat("a list needs a value for each copy, and this has ",
                                    value.items.size(), " for copies = ", copies));
  }
  std::vector<double> numbers;
  for (const Setting& item : list ? value.items : std::span(&value, 1)) {
    ASSIGN_OR_RETURN(numbers.emplace_back(), ReadConstant(item));
    const absl::Status allowed = parameter.Check(numbers.back());
    if (!allowed.ok()) return item.Error(allowed.message());
  }
  parameter.initial = numbers.front();
  parameter.max_items = list ? copies : 0;
  if (list) parameter.initial_items = numbers;
  return absl::OkStatus();
}

// An end that the scene leaves open is put at 0, or at twice the value.
void GuessUsualRange(Parameter& parameter) {
  const bool open_below = parameter.min == -kLargestNumber;
  const bool open_above = parameter.max == kLargestNumber;
  if (!open_below && !open_above) return;
  double low = std::min(0.0, 2 * parameter.initial);
  double high = std::max(0.0, 2 * parameter.initial);
  for (const double item : parameter.initial_items) {
    low = std::min(low, 2 * item);
    high = std::max(high, 2 * item);
  }
  low = open_below ? low : parameter.min;
  high = open_above ? high : parameter.max;
  const double margin = low == high ? 1 : 0;
  parameter.usual = {parameter.Nearest(low - margin), parameter.Nearest(high + margin)};
}

absl::StatusOr<const Setting*> ReadDetails(const Setting& table, Parameter& parameter) {
  TableReader reader(table);
  reader.Require("value");
  for (auto [key, end] : {std::pair("min", &parameter.min), std::pair("max", &parameter.max)}) {
    const Setting* given = reader.Take(key);
    const absl::StatusOr<double> number = given != nullptr ? ReadConstant(*given) : *end;
    reader.Fail(number.status());
    *end = number.value_or(*end);
  }
  if (parameter.min >= parameter.max) reader.Fail("max", "must be above min");
  for (auto [key, label] :
       {std::pair("help", &parameter.help), std::pair("unit", &parameter.unit)}) {
    *label = reader.Text(key);
    if (label->size() > kMaxLabelBytes)
      reader.Fail(key, absl::StrCat("may have ", kMaxLabelBytes, " bytes at most"));
  }
  parameter.logarithmic = reader.Switch("logarithmic", false);
  if (parameter.logarithmic && parameter.min <= 0)
    reader.Fail("logarithmic", "needs a min above 0");
  RETURN_IF_ERROR(reader.Finish());
  return reader.Take("value");
}

}  // namespace

absl::Status ReadOwnParameters(const Setting& table, System& system, ModelInfo& own) {
  if (table.type != Setting::Type::kTable)
    return table.Error("must be a table such as { sigma = 10, rho = 28 }");
  if (table.items.size() > kMaxOwnParameters)
    return table.Error(absl::StrCat("may have ", kMaxOwnParameters, " entries at most"));
  const size_t built_in = own.parameters.size();
  ParameterGroup main{"Main"};
  for (const Setting& entry : table.items) {
    const Name name = NameOfKey(entry);
    RETURN_IF_ERROR(CheckParameterName(name, own, built_in));
    RETURN_IF_ERROR(system.Define(name, Symbol::Kind::kParameter, own.parameters.size()));
    Parameter parameter{.name = name.spelling, .min = -kLargestNumber, .max = kLargestNumber};
    const Setting* value = &entry;
    if (entry.type == Setting::Type::kTable) {
      ASSIGN_OR_RETURN(value, ReadDetails(entry, parameter));
    }
    RETURN_IF_ERROR(ReadInitial(*value, system.copies, parameter));
    GuessUsualRange(parameter);
    main.parameters.push_back(parameter.name);
    own.parameters.push_back(std::move(parameter));
  }
  if (!main.parameters.empty()) own.groups.insert(own.groups.begin(), std::move(main));
  return absl::OkStatus();
}

}  // namespace temblor::equations
