#include "engine/expression/parser.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>

#include "engine/core/names.h"
#include "engine/expression/characters.h"
#include "engine/expression/functions.h"
#include "engine/text/caret.h"

namespace temblor::expression {
namespace {

bool IsAmong(const Token& token, std::initializer_list<string_view> symbols) {
  return std::any_of(symbols.begin(), symbols.end(),
                     [&](string_view symbol) { return token.Is(symbol); });
}

bool IsComparison(const Token& token) { return IsAmong(token, {"<", ">", "<=", ">=", "==", "!="}); }

bool IsFunctionName(const Token& token) {
  const std::vector<std::string>& names = FunctionNames();
  return token.kind == Token::Kind::kName && std::count(names.begin(), names.end(), token.text) > 0;
}

absl::StatusOr<Expression> Combine(Expression::Kind kind, Name name,
                                   std::vector<Expression> operands) {
  Expression combined{.kind = kind, .name = std::move(name), .operands = std::move(operands)};
  for (const Expression& operand : combined.operands)
    combined.depth = std::max(combined.depth, 1 + operand.depth);
  if (combined.depth <= kMaxTreeDepth) return combined;
  return combined.name.Error(absl::StrCat("an expression may be ", kMaxTreeDepth,
                                          " operations deep; give parts of it names"));
}

template <typename... Operands>
absl::StatusOr<Expression> Operation(Name symbol, Operands... operands) {
  std::vector<Expression> list;
  (list.push_back(std::move(operands)), ...);
  return Combine(Expression::Kind::kCall, std::move(symbol), std::move(list));
}

}  // namespace

absl::Status Name::Error(string_view reason) const {
  const bool within_text = setting->type == Setting::Type::kText && offset != string_view::npos;
  return within_text ? ErrorAt(*setting, offset, reason) : setting->Error(reason);
}

absl::StatusOr<Parser> Parser::Create(const Setting& setting,
                                      const std::set<std::string>& own_names) {
  if (setting.type != Setting::Type::kText)
    return setting.Error(absl::StrCat("must be text in quotes, not ", setting.Shown()));
  ASSIGN_OR_RETURN(const std::vector<Token> tokens, Tokenize(setting));
  return Parser(setting, WithPrimes(tokens, own_names));
}

bool Parser::Accept(string_view symbol) {
  if (!Peek().Is(symbol)) return false;
  Skip();
  return true;
}

Name Parser::Take() {
  const Token& token = Peek();
  Skip();
  return {token.text, NameKey(token.text), setting_, token.offset};
}

absl::StatusOr<Name> Parser::TakeName(string_view otherwise) {
  if (Peek().kind != Token::Kind::kName) return Error(otherwise);
  return Take();
}

absl::Status Parser::Error(string_view reason) const {
  return ErrorAt(*setting_, Peek().offset, reason);
}

std::string Parser::Written(const Token& token) const {
  return setting_->text.substr(token.offset, token.end - token.offset);
}

absl::Status Parser::Unexpected() const {
  const Token& before = tokens_[at_ - 1];
  const Token& next = Peek();
  if (next.Is("=")) return Error("to compare, write ==; a new equation needs a line of its own");
  if (next.Is("[")) return Error("only a name takes an index; group with round brackets");
  if (next.Is(",")) {
    const bool decimal =
        before.kind == Token::Kind::kNumber && Peek(1).kind == Token::Kind::kNumber;
    return Error(decimal ? absl::StrCat("write a decimal point: ", before.text, ".", Peek(1).text)
                         : "a comma has no meaning here");
  }
  if (next.kind != Token::Kind::kName && next.kind != Token::Kind::kNumber && !next.Is("("))
    return Error(absl::StrCat(Quoted(Written(next)), " has no meaning here"));

  const string_view rest = string_view(setting_->text).substr(next.offset);
  const string_view word = rest.substr(0, std::min<size_t>(rest.find_first_of(" \t\r\n),+-"), 40));
  if (IsFunctionName(before)) {
    return Error(absl::StrCat("a function needs brackets: write ", before.text, "(",
                              word.size() < 40 ? word : "...", ")"));
  }
  return Error(AdviceOnFactor());
}

std::string Parser::AdviceOnFactor() const {
  const Token none;
  const auto back = [&](size_t count) -> const Token& {
    return count <= at_ ? tokens_[at_ - count] : none;
  };
  const Token& before = back(1);
  const Token& next = Peek();
  if (back(2).Is("-") && back(3).Is("^") && IsFunctionName(back(4)))
    return absl::StrCat("write a", back(4).text, "(...) for the inverse, or 1/", back(4).text,
                        "(...)");
  // sin^2(x), or x²y.
  const bool raised = back(2).Is("^");
  if (raised && IsFunctionName(back(3)))
    return absl::StrCat("the power goes after the brackets: write ", back(3).text, "(...)^",
                        before.text);
  if (before.kind == Token::Kind::kNumber) {
    if (next.IsName("dB")) return "write db(-12) for -12 dB";
    if (next.IsName("Hz") || next.IsName("kHz") || next.IsName("ms"))
      return "leave out the unit: frequencies are in hertz, and times in seconds";
    if (!raised && next.kind == Token::Kind::kNumber && next.text.size() == 3)
      return absl::StrCat("write a number without spaces: ", before.text, next.text);
  }
  const std::string product =
      absl::StrCat(raised ? back(3).text + "^" : "", before.Is(")") ? "(...)" : before.text, "*",
                   next.Is("(") ? "(...)" : next.text);
  if (!back(raised ? 4 : 2).Is("/")) return "an operator is missing: to multiply, write " + product;
  return absl::StrCat("an operator is missing: write /(", product,
                      ") to divide by both, or else put in a *");
}

absl::Status Parser::MissingOperand() const {
  if (Peek().Is("[")) return Error("group with round brackets");
  if (at_ == 0) return Error("a number or an expression is needed");
  const bool at_end = Peek().kind == Token::Kind::kLineEnd || Peek().kind == Token::Kind::kEnd;
  return ErrorAt(
      *setting_, at_end ? tokens_[at_ - 1].end : Peek().offset,
      absl::StrCat("a number or a name is missing after ", Quoted(Written(tokens_[at_ - 1]))));
}

absl::StatusOr<Expression> Parser::Nested(Step step) {
  if (nesting_ == kMaxNesting)
    return Error(absl::StrCat("nested more than ", kMaxNesting, " deep; give parts of it names"));
  ++nesting_;
  absl::StatusOr<Expression> inner = (this->*step)();
  --nesting_;
  return inner;
}

absl::StatusOr<Expression> Parser::ParseChain(std::initializer_list<string_view> symbols,
                                              Step operand) {
  ASSIGN_OR_RETURN(Expression left, (this->*operand)());
  while (IsAmong(Peek(), symbols)) {
    Name symbol = Take();
    ASSIGN_OR_RETURN(Expression right, (this->*operand)());
    ASSIGN_OR_RETURN(left, Operation(std::move(symbol), std::move(left), std::move(right)));
  }
  return left;
}

absl::StatusOr<Expression> Parser::ParseWhole() { return ParseChain({"||"}, &Parser::ParseAnd); }

absl::StatusOr<Expression> Parser::ParseAnd() { return ParseChain({"&&"}, &Parser::ParseNot); }

absl::StatusOr<Expression> Parser::ParseNot() {
  if (!Peek().Is("!")) return ParseComparison();
  Name symbol = Take();
  ASSIGN_OR_RETURN(Expression operand, Nested(&Parser::ParseNot));
  return Operation(std::move(symbol), std::move(operand));
}

absl::StatusOr<Expression> Parser::ParseComparison() {
  ASSIGN_OR_RETURN(Expression left, ParseSum());
  if (!IsComparison(Peek())) return left;
  Name symbol = Take();
  ASSIGN_OR_RETURN(Expression right, ParseSum());
  if (IsComparison(Peek())) return Error("comparisons do not chain: write a < b and b < c");
  return Operation(std::move(symbol), std::move(left), std::move(right));
}

absl::StatusOr<Expression> Parser::ParseSum() {
  return ParseChain({"+", "-"}, &Parser::ParseProduct);
}

absl::StatusOr<Expression> Parser::ParseProduct() {
  return ParseChain({"*", "/", "%"}, &Parser::ParseSigned);
}

absl::StatusOr<Expression> Parser::ParseSigned() {
  if (Accept("+")) return Nested(&Parser::ParseSigned);
  if (!Peek().Is("-")) return ParsePower();
  Name symbol = Take();
  symbol.key = "-()";
  ASSIGN_OR_RETURN(Expression operand, Nested(&Parser::ParseSigned));
  return Operation(std::move(symbol), std::move(operand));
}

absl::StatusOr<Expression> Parser::ParsePower() {
  ASSIGN_OR_RETURN(Expression base, ParseOperand());
  if (!Peek().Is("^")) return base;
  Name symbol = Take();
  ASSIGN_OR_RETURN(Expression exponent, Nested(&Parser::ParseSigned));
  return Operation(std::move(symbol), std::move(base), std::move(exponent));
}

absl::StatusOr<Expression> Parser::ParseOperand() {
  if (Peek().kind == Token::Kind::kName) return ParseNamed();
  if (Peek().kind == Token::Kind::kNumber) {
    const double number = Peek().number;
    return Expression{.name = Take(), .number = number};
  }
  if (!Accept("(")) return MissingOperand();
  ASSIGN_OR_RETURN(Expression inner, Nested(&Parser::ParseWhole));
  if (!Accept(")")) return Unexpected();
  return inner;
}

absl::StatusOr<Expression> Parser::ParseNamed() {
  Name name = Take();
  std::vector<Expression> operands;
  const bool call = Accept("(");
  if (call ? !Accept(")") : Accept("[")) {
    do {
      ASSIGN_OR_RETURN(operands.emplace_back(), Nested(&Parser::ParseWhole));
    } while (call && Accept(","));
    if (!Accept(call ? ")" : "]")) return Unexpected();
  }
  return Combine(call ? Expression::Kind::kCall : Expression::Kind::kName, std::move(name),
                 std::move(operands));
}

absl::StatusOr<Expression> ParseExpression(const Setting& setting,
                                           const std::set<std::string>& own_names) {
  if (setting.type == Setting::Type::kNumber && std::isfinite(setting.number))
    return Expression{.name = {.setting = &setting}, .number = setting.number};
  if (setting.type != Setting::Type::kText) {
    return setting.Error(
        absl::StrCat("must be a number, or an expression in quotes, not ", setting.Shown()));
  }
  ASSIGN_OR_RETURN(Parser parser, Parser::Create(setting, own_names));
  ASSIGN_OR_RETURN(Expression expression, parser.ParseWhole());
  if (parser.Peek().kind == Token::Kind::kLineEnd) {
    parser.Skip();
    if (parser.Peek().kind != Token::Kind::kEnd)
      return parser.Error("only one expression fits here");
  }
  if (parser.Peek().kind != Token::Kind::kEnd) return parser.Unexpected();
  return expression;
}

}  // namespace temblor::expression
