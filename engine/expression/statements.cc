#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/expression/parser.h"

namespace temblor::expression {
namespace {

constexpr int kMaxOrder = 4;
constexpr size_t kMaxArguments = 32;
constexpr char kLineForms[] =
    "a line must look like x' = ..., next x = ..., r = ..., f(a) = ... or when hit: ...";

// A name that is being defined or assigned. It may have the index [i], which says nothing.
absl::StatusOr<Name> TakeTarget(Parser& parser, string_view otherwise) {
  ASSIGN_OR_RETURN(Name name, parser.TakeName(otherwise));
  if (absl::StrContains(name.key, '.')) return name.Error("a name of your own cannot have a dot");
  if (!parser.Accept("[")) return name;
  if (!parser.Peek().IsName("i") || !parser.Peek(1).Is("]")) {
    return parser.Error(absl::StrCat(
        "a line holds for every copy, so write ", name.spelling,
        " with no index, and use if(i == 1, ...) for an exception. A map is written next x = ..."));
  }
  parser.Skip();
  parser.Skip();
  return name;
}

absl::StatusOr<Expression> TakeValue(Parser& parser, const Name& target) {
  if (parser.Accept("=")) return parser.ParseWhole();
  if (parser.Peek().Is("==")) return parser.Error("write one = to give a value");
  if (parser.Peek().Is("/") && target.key.front() == 'd')
    return parser.Error("a derivative is written dx/dt or x', whatever the paper calls its time");
  return parser.Error(
      absl::StrCat("= is missing after ", target.spelling, ", which must stand alone on the left"));
}

absl::Status ParseEvent(Parser& parser, Statement& event) {
  event.kind = Statement::Kind::kEvent;
  constexpr char kNeedsName[] = "an event needs a name, as in: when spike: v > 30 then v = 0";
  if (!parser.Peek(1).Is(":")) return parser.Error(kNeedsName);
  ASSIGN_OR_RETURN(event.name, TakeTarget(parser, kNeedsName));
  parser.Skip();
  ASSIGN_OR_RETURN(event.value, parser.ParseWhole());
  for (bool more = parser.Accept("then"); more; more = parser.Accept(",")) {
    if (parser.Peek().kind == Token::Kind::kLineEnd) parser.Skip();
    Statement::Assignment& assignment = event.assignments.emplace_back();
    ASSIGN_OR_RETURN(assignment.state, TakeTarget(parser, "a state is needed, as in: then v = 0"));
    ASSIGN_OR_RETURN(assignment.value, TakeValue(parser, assignment.state));
  }
  const bool runs_on =
      parser.Peek().Is("=") || (parser.Peek().text == ";" && parser.Peek(2).Is("="));
  if (event.assignments.empty() || !runs_on) return absl::OkStatus();
  return parser.Error(
      "put a comma between assignments, as in: then v = 0, u = u + 1. A new equation needs a line "
      "of its own");
}

absl::Status ParseArguments(Parser& parser, Statement& function) {
  function.kind = Statement::Kind::kFunction;
  if (absl::StrContains(function.name.key, '\''))
    return function.name.Error(
        absl::StrCat("write ", function.name.spelling, " = ..., with no (t)"));
  if (parser.Accept(")")) return absl::OkStatus();
  const std::string advice =
      absl::StrCat("a function's arguments are names. A first value goes into start = { ",
                   function.name.spelling, " = ... }, and a map is written next ",
                   function.name.spelling, " = ...");
  do {
    ASSIGN_OR_RETURN(Name argument, parser.TakeName(advice));
    for (const Name& earlier : function.arguments) {
      if (earlier.key == argument.key) return argument.Error("two arguments have this name");
    }
    if (function.arguments.size() == kMaxArguments)
      return argument.Error(absl::StrCat("a function may have ", kMaxArguments, " arguments"));
    function.arguments.push_back(std::move(argument));
  } while (parser.Accept(","));
  return parser.Accept(")") ? absl::OkStatus() : parser.Error(advice);
}

absl::Status ParseDefinition(Parser& parser, Statement& statement) {
  if (parser.Peek().IsName("next") && parser.Peek(1).kind == Token::Kind::kName) {
    parser.Skip();
    statement.kind = Statement::Kind::kMap;
  }
  ASSIGN_OR_RETURN(statement.name, TakeTarget(parser, kLineForms));
  if (statement.kind != Statement::Kind::kMap && parser.Accept("("))
    RETURN_IF_ERROR(ParseArguments(parser, statement));
  ASSIGN_OR_RETURN(statement.value, TakeValue(parser, statement.name));
  for (Name& name = statement.name; absl::EndsWith(name.key, "'"); ++statement.order) {
    if (statement.kind == Statement::Kind::kMap)
      return name.Error("a line is either a map, next x = ..., or a flow, x' = ...");
    if (statement.order == kMaxOrder)
      return name.Error(absl::StrCat("a flow may have ", kMaxOrder, " primes"));
    statement.kind = Statement::Kind::kFlow;
    name.key.pop_back();
    name.spelling.pop_back();
  }
  return absl::OkStatus();
}

// Papers put a comma after each equation.
absl::Status TakeSeparator(Parser& parser) {
  const bool comma = parser.Peek(1).kind != Token::Kind::kNumber && parser.Accept(",");
  const Token::Kind next = parser.Peek().kind;
  if (next == Token::Kind::kLineEnd) parser.Skip();
  if (comma || next == Token::Kind::kLineEnd || next == Token::Kind::kEnd) return absl::OkStatus();
  return parser.Unexpected();
}

}  // namespace

absl::StatusOr<std::vector<Statement>> ParseStatements(const Setting& setting,
                                                       const std::set<std::string>& own_names) {
  ASSIGN_OR_RETURN(Parser parser, Parser::Create(setting, own_names));
  std::vector<Statement> statements;
  while (parser.Peek().kind != Token::Kind::kEnd) {
    Statement& statement = statements.emplace_back();
    RETURN_IF_ERROR(parser.Accept("when") ? ParseEvent(parser, statement)
                                          : ParseDefinition(parser, statement));
    RETURN_IF_ERROR(TakeSeparator(parser));
  }
  return statements;
}

}  // namespace temblor::expression
