#pragma once

#include <initializer_list>
#include <vector>

#include "engine/expression/syntax.h"
#include "engine/expression/tokens.h"

namespace temblor::expression {

// Reads expressions from tokens, by recursive descent.
class Parser {
 public:
  static absl::StatusOr<Parser> Create(const Setting& setting,
                                       const std::set<std::string>& own_names);

  const Token& Peek(size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  void Skip() { ++at_; }
  bool Accept(string_view symbol);
  // `otherwise` is the error.
  absl::StatusOr<Name> TakeName(string_view otherwise);

  absl::StatusOr<Expression> ParseWhole();

  // Why the next token cannot follow the expression before it.
  absl::Status Unexpected() const;
  absl::Status Error(string_view reason) const;

 private:
  using Step = absl::StatusOr<Expression> (Parser::*)();

  Parser(const Setting& setting, std::vector<Token> tokens)
      : setting_(&setting), tokens_(std::move(tokens)) {}

  Name Take();
  std::string Written(const Token& token) const;
  absl::StatusOr<Expression> Nested(Step step);
  absl::StatusOr<Expression> ParseChain(std::initializer_list<string_view> symbols, Step operand);
  absl::StatusOr<Expression> ParseAnd();
  absl::StatusOr<Expression> ParseNot();
  absl::StatusOr<Expression> ParseComparison();
  absl::StatusOr<Expression> ParseSum();
  absl::StatusOr<Expression> ParseProduct();
  absl::StatusOr<Expression> ParseSigned();
  absl::StatusOr<Expression> ParsePower();
  absl::StatusOr<Expression> ParseOperand();
  absl::StatusOr<Expression> ParseNamed();
  absl::Status MissingOperand() const;
  // For an operand that follows another.
  std::string AdviceOnFactor() const;

  const Setting* setting_;
  std::vector<Token> tokens_;
  size_t at_ = 0;
  int nesting_ = 0;
};

}  // namespace temblor::expression
