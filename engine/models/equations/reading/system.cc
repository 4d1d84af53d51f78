#include "engine/models/equations/reading/system.h"

#include <algorithm>
#include <array>

#include "engine/core/names.h"
#include "engine/expression/characters.h"
#include "engine/expression/tokens.h"
#include "engine/math/random.h"
#include "engine/models/equations/reading/readers.h"

namespace temblor::equations {
namespace {

using expression::Statement;

string_view KindInWords(Symbol::Kind kind) {
  constexpr std::array kWords = {"a parameter", "a state", "a derivative", "a helper", "an event"};
  return kWords[static_cast<size_t>(kind)];
}

std::optional<std::string> WhyReserved(const std::string& key, int copies) {
  if (key == "t") return "is the model's time";
  if (key == "pi") return "is 3.14159...";
  if (key == "dt" || key == "rate_hz") return "is a key of the instrument, so set it there";
  if (key == "restarts") return "is an output of every instrument of equations";
  if (key == "i" && copies > 1) return "is the number of each copy";
  if (key == "n" && copies > 1) return "is the number of copies";
  return std::nullopt;
}

Name Primed(Name name) {
  name.spelling += '\'';
  name.key += '\'';
  return name;
}

absl::Status AddState(const Name& name, State::Kind kind, Expression rule, System& system) {
  RETURN_IF_ERROR(system.Define(name, Symbol::Kind::kState, system.states.size()));
  system.states.push_back({name, kind, std::move(rule)});
  return absl::OkStatus();
}

absl::Status AddFlow(const Statement& flow, System& system) {
  Name name = flow.name;
  for (int order = 1; order < flow.order; ++order, name = Primed(name)) {
    RETURN_IF_ERROR(
        AddState(name, State::Kind::kFlow, {Expression::Kind::kName, Primed(name)}, system));
  }
  RETURN_IF_ERROR(AddState(name, State::Kind::kFlow, flow.value, system));
  return system.Define(Primed(name), Symbol::Kind::kDerivative, system.states.size() - 1);
}

absl::Status AddStatement(const Statement& statement, System& system) {
  const Name& name = statement.name;
  switch (statement.kind) {
    case Statement::Kind::kFlow:
      return AddFlow(statement, system);
    case Statement::Kind::kMap:
      return AddState(name, State::Kind::kMap, statement.value, system);
    case Statement::Kind::kHelper:
      system.helpers.push_back({name, statement.value});
      return system.Define(name, Symbol::Kind::kHelper, system.helpers.size() - 1);
    case Statement::Kind::kEvent:
      system.events.push_back({name, statement.value});
      return system.Define(name, Symbol::Kind::kEvent, system.events.size() - 1);
    case Statement::Kind::kFunction:
      break;
  }
  const OwnFunction function{name, statement.arguments, statement.value};
  if (system.functions.emplace(name.key, function).second) return absl::OkStatus();
  return name.Error(absl::StrCat("the function ", name.spelling, " is defined twice"));
}

absl::Status NotAState(const Name& name, const System& system, string_view advice) {
  if (const Symbol* symbol = system.Find(name.key))
    return name.Error(
        absl::StrCat(name.spelling, " is ", KindInWords(symbol->kind), ", not a state"));
  std::vector<std::string> states;
  states.reserve(system.states.size());
  for (const State& state : system.states) states.push_back(state.name.spelling);
  const std::string* meant = LikelyMeant(name.spelling, states);
  return name.Error(absl::StrCat("there is no state ", Quoted(name.spelling),
                                 meant != nullptr ? "; did you mean " + Quoted(*meant) + "?" : ".",
                                 advice));
}

bool HasStart(const System& system, const std::string& key) {
  const Setting* start = system.sections.Find("start");
  return start != nullptr &&
         std::any_of(start->items.begin(), start->items.end(),
                     [&](const Setting& entry) { return NameOfKey(entry).key == key; });
}

absl::Status AddAssignments(const Statement& statement, System& system) {
  EventRule& event = system.events[system.Find(statement.name.key)->index];
  for (const auto& [name, value] : statement.assignments) {
    if (system.Find(name.key) == nullptr && HasStart(system, name.key))
      RETURN_IF_ERROR(AddState(name, State::Kind::kHeld, {}, system));
    const Symbol* symbol = system.Find(name.key);
    if (symbol == nullptr || symbol->kind != Symbol::Kind::kState)
      return NotAState(name, system, " One that only events change needs a value in start");
    for (const auto& earlier : event.assignments) {
      if (earlier.first == symbol->index) return name.Error("this event sets it twice");
    }
    event.assignments.emplace_back(symbol->index, value);
  }
  return absl::OkStatus();
}

// One text, or a list of them.
absl::Status ReadEquations(System& system) {
  std::set<std::string> names = system.Keys();
  for (const Setting& text : system.sections.Tables("equations")) {
    if (const auto tokens = expression::Tokenize(text); tokens.ok())
      names.merge(expression::DefinedNames(*tokens));
  }
  std::vector<Statement> statements;
  for (const Setting& text : system.sections.Tables("equations")) {
    ASSIGN_OR_RETURN(std::vector<Statement> more, expression::ParseStatements(text, names));
    for (Statement& statement : more) {
      RETURN_IF_ERROR(AddStatement(statement, system));
      if (!statement.assignments.empty()) statements.push_back(std::move(statement));
    }
  }
  for (const Statement& event : statements) RETURN_IF_ERROR(AddAssignments(event, system));
  return absl::OkStatus();
}

absl::Status ReadStart(const Setting& table, System& system) {
  if (table.type != Setting::Type::kTable)
    return table.Error("must be a table such as { x = 1, y = \"i/n\" }");
  const std::set<std::string> keys = system.Keys();
  for (const Setting& entry : table.items) {
    const Name name = NameOfKey(entry);
    const Symbol* symbol = system.Find(name.key);
    if (symbol == nullptr || symbol->kind != Symbol::Kind::kState)
      return NotAState(name, system,
                       absl::StrCat(" A state has a line such as ", name.spelling,
                                    "' = ... or next ", name.spelling, " = ..."));
    std::optional<Expression>& start = system.states[symbol->index].start;
    if (start) return name.Error("is given twice");
    ASSIGN_OR_RETURN(start, expression::ParseExpression(entry, keys));
  }
  return absl::OkStatus();
}

absl::Status CheckMethod(const System& system) {
  const auto has_velocity = [&](const State& state) {
    return system.VelocityOf(state).has_value();
  };
  if (system.method != Method::kVerlet ||
      std::any_of(system.states.begin(), system.states.end(), has_velocity))
    return absl::OkStatus();
  return Invalid("method: verlet is for positions and their accelerations, such as x'' = -x");
}

}  // namespace

const Symbol* System::Find(const std::string& key) const {
  const auto found = symbols.find(key);
  return found != symbols.end() ? &found->second : nullptr;
}

std::set<std::string> System::Keys() const {
  std::set<std::string> keys;
  for (const auto& [key, symbol] : symbols) keys.insert(keys.end(), key);
  return keys;
}

absl::Status System::Define(const Name& name, Symbol::Kind kind, size_t index) {
  if (const std::optional<std::string> why = WhyReserved(name.key, copies))
    return name.Error(absl::StrCat(name.spelling, " ", *why, "; yours needs another name"));
  if (const absl::Status valid = CheckName(name.spelling.substr(0, name.spelling.find('\'')));
      !valid.ok())
    return name.Error(valid.message());
  if (symbols.size() == kMaxNames)
    return name.Error(absl::StrCat("an instrument may define ", kMaxNames, " names; use copies"));
  const auto [entry, added] =
      symbols.emplace(name.key, Symbol{kind, static_cast<int>(index), name});
  if (added) return absl::OkStatus();
  const bool first_value =
      std::set{kind, entry->second.kind} == std::set{Symbol::Kind::kState, Symbol::Kind::kHelper};
  return name.Error(absl::StrCat(name.spelling, " is ", KindInWords(entry->second.kind), " already",
                                 first_value ? "; its first value goes into start" : ""));
}

std::optional<int> System::VelocityOf(const State& state) const {
  const Expression& rule = state.rule;
  if (state.kind != State::Kind::kFlow || rule.kind != Expression::Kind::kName ||
      !rule.operands.empty())
    return std::nullopt;
  const Symbol* symbol = Find(rule.name.key);
  const bool flows = symbol != nullptr && symbol->kind == Symbol::Kind::kState &&
                     states[symbol->index].kind == State::Kind::kFlow;
  return flows ? std::optional(symbol->index) : std::nullopt;
}

Name NameOfKey(const Setting& entry) {
  return {entry.key, expression::NameKey(entry.key), &entry, string_view::npos};
}

absl::Status AddFile(const Setting& setting, Parameter::Type type, const ModelSource& source) {
  if (setting.type != Setting::Type::kText || setting.text.empty())
    return setting.Error(absl::StrCat("must be a file's name in quotes, not ", setting.Shown()));
  const absl::Status added = source.add_file({setting.text, type});
  return added.ok() ? added : setting.Error(added.message());
}

absl::StatusOr<std::shared_ptr<const System>> ReadSystem(const ModelSource& source,
                                                         ModelInfo& own) {
  const auto system = std::make_shared<System>();
  system->sections = source.sections;
  system->seed = Random(source.seed ^ HashState(FoldedName(source.name))).Next();
  system->copies = source.parameters.Integer("copies");
  system->method = source.parameters["method"].choice<Method>();
  system->ends = source.parameters["ends"].choice<Ends>();
  const Setting& sections = system->sections;
  if (const Setting* parameters = sections.Find("parameters"))
    RETURN_IF_ERROR(ReadOwnParameters(*parameters, *system, own));
  RETURN_IF_ERROR(ReadEquations(*system));
  if (const Setting* start = sections.Find("start")) RETURN_IF_ERROR(ReadStart(*start, *system));
  RETURN_IF_ERROR(CheckMethod(*system));
  if (const Setting* links = sections.Find("links")) {
    ASSIGN_OR_RETURN(system->links, ReadLinks(*links, system->copies, source, own.warnings));
    own.links = *system->links;
  }
  RETURN_IF_ERROR(ReadVoices(sections.Tables("voice"), source, *system));
  return system;
}

}  // namespace temblor::equations
