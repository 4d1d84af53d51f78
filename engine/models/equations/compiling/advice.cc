#include "engine/models/equations/compiling/advice.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include "engine/core/names.h"
#include "engine/expression/characters.h"
#include "engine/expression/functions.h"

namespace temblor::equations {
namespace {

std::vector<std::string> ValueNames(const System& system, std::span<const Name> arguments) {
  std::vector<std::string> names;
  for (const Name& argument : arguments) names.push_back(argument.spelling);
  for (const auto& [key, symbol] : system.symbols) names.push_back(symbol.name.spelling);
  names.insert(names.end(), {"pi", "t", "dt", "rate_hz", "i", "n"});
  return names;
}

std::vector<std::string> AllFunctionNames(const System& system) {
  std::vector<std::string> names = expression::FunctionNames();
  for (const auto& [key, function] : system.functions) names.push_back(function.name.spelling);
  return names;
}

bool IsAmong(string_view spelling, const std::vector<std::string>& names) {
  const std::string key = expression::NameKey(spelling);
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& name) { return expression::NameKey(name) == key; });
}

// "x*y*z" for xyz, and "a*sin" for asin if that ends in one of `last`.
std::optional<std::string> AsProduct(string_view text, const std::vector<std::string>& values,
                                     const std::vector<std::string>& last, int factors = 3) {
  if (IsAmong(text, last)) return std::string(text);
  for (size_t split = std::min<size_t>(text.size(), 12); factors > 1 && --split > 0;) {
    if ((text[split] & 0xc0) == 0x80 || !IsAmong(text.substr(0, split), values)) continue;
    if (const auto rest = AsProduct(text.substr(split), values, last, factors - 1))
      return absl::StrCat(text.substr(0, split), "*", *rest);
  }
  return std::nullopt;
}

// The name and all that hangs on to it by hyphens, as in front-door or standard-map.x.
std::string Hyphenated(const Name& name) {
  const string_view rest = string_view(name.setting->text).substr(name.offset);
  const auto ends = [](char c) { return !absl::ascii_isalnum(c) && !absl::StrContains("_-.", c); };
  return {rest.begin(), std::find_if(rest.begin(), rest.end(), ends)};
}

std::string Suggestion(const std::string* meant) {
  return meant != nullptr ? "; did you mean " + Quoted(*meant) + "?" : "";
}

std::string AdviceOnName(const Name& name, const System& system, std::span<const Name> arguments,
                         const SourceFinder& find_source) {
  const std::string& text = name.spelling;
  const std::vector<std::string> values = ValueNames(system, arguments);
  if (text == "e") return "; write exp(x) for e^x, or define e";
  if (text == "j") return "; j is the other copy only within linked(...), sum(...) and mean(...)";
  if (text == "true" || text == "false") return "; write 1 for true and 0 for false";
  if (IsAmong(text, AllFunctionNames(system)))
    return absl::StrCat("; a function needs brackets: write ", text, "(...)");
  if (const std::string stem = text.substr(0, text.find('\''));
      stem != text && IsAmong(stem, values))
    return absl::StrCat("; ", stem, " has no such derivative, since no line gives ", text,
                        " = ...");
  if (const std::string whole = Hyphenated(name); whole != text && find_source(whole).ok())
    return "; write " + absl::StrReplaceAll(whole, {{"-", "_"}}) + " for " + whole;
  if (const absl::StatusOr<int> other_case = FindName("name", text, values); other_case.ok())
    return Suggestion(&values[*other_case]) + " Letter case matters in equations";
  if (const std::optional<std::string> product = AsProduct(text, values, values))
    return "; to multiply, write " + *product;
  // Any one letter is a slip away from any other.
  if (const std::string* meant = text.size() > 2 ? LikelyMeant(text, values) : nullptr)
    return Suggestion(meant);
  const std::string of_sensors(find_source(text).status().message());
  if (const size_t at = of_sensors.find("; did you mean");
      at != std::string::npos && text.size() > 2)
    return of_sensors.substr(at, of_sensors.find('?', at) + 1 - at);
  return absl::StrCat("; give it a value in parameters, or a line such as ", text, " = ...");
}

}  // namespace

absl::Status UnknownName(const Name& name, const System& system, std::span<const Name> arguments,
                         const SourceFinder& find_source) {
  if (absl::StrContains(name.spelling, '.'))
    return name.Error(find_source(name.spelling).status().message());
  return name.Error(absl::StrCat("unknown name ", Quoted(name.spelling),
                                 AdviceOnName(name, system, arguments, find_source)));
}

absl::Status UnknownFunction(const Expression& call, const System& system,
                             std::span<const Name> arguments) {
  static const std::map<std::string, const char*> kElsewhere = {{"ln", "log(x)"},
                                                                {"pow", "a^b"},
                                                                {"ceil", "-floor(-x)"},
                                                                {"arctan", "atan(x)"},
                                                                {"arcsin", "asin(x)"},
                                                                {"arccos", "acos(x)"},
                                                                {"arctan2", "atan2(y, x)"},
                                                                {"sgn", "sign(x)"},
                                                                {"fabs", "abs(x)"},
                                                                {"heaviside", "step(x)"},
                                                                {"rand", "uniform()"},
                                                                {"randn", "noise()"},
                                                                {"hypot", "sqrt(x^2 + y^2)"},
                                                                {"cot", "1/tan(x)"},
                                                                {"sech", "1/cosh(x)"},
                                                                {"mtof", "midi(note)"},
                                                                {"fmod", "mod(a, b)"},
                                                                {"clip", "clamp(x, low, high)"}};
  const std::string& text = call.name.spelling;
  const std::vector<std::string> values = ValueNames(system, arguments);
  const std::vector<std::string> functions = AllFunctionNames(system);
  if (IsAmong(text, values)) {
    const bool of_time = call.operands.size() == 1 && call.operands[0].name.key == "t";
    if (call.operands.size() == 1 && call.operands[0].name.key == "-" &&
        call.operands[0].operands[0].name.key == "t")
      return call.name.Error(
          absl::StrCat("there are no delays; to multiply, write ", text, "*(...)"));
    return call.name.Error(
        absl::StrCat(text, " is not a function: ", of_time ? "write it without (t), or " : "",
                     "to multiply, write ", text, "*(...)"));
  }
  const std::string bare = text.substr(text.rfind('.') + 1);  // np.sin
  const auto known = kElsewhere.find(absl::AsciiStrToLower(bare));
  const std::optional<std::string> product = AsProduct(bare, values, functions);
  const std::string advice = known != kElsewhere.end() ? absl::StrCat("; write ", known->second)
                             : product                 ? "; write " + *product + "(...)"
                                                       : Suggestion(LikelyMeant(bare, functions));
  return call.name.Error(absl::StrCat("unknown function ", Quoted(text), advice));
}

}  // namespace temblor::equations
