// Equations as they were written. docs/reference/equations.md describes the language.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor::expression {

inline constexpr int kMaxNesting = 100;    // Of brackets, signs and powers.
inline constexpr int kMaxTreeDepth = 500;  // Each term of a sum counts.

// A name where it stands. The setting must outlive it.
struct Name {
  std::string spelling;
  std::string key;  // See NameKey.
  const Setting* setting = nullptr;
  size_t offset = 0;

  absl::Status Error(string_view reason) const;
};

struct Expression {
  enum class Kind { kNumber, kName, kCall };

  Kind kind = Kind::kNumber;
  Name name;  // Of a call, the function or the operator. A number has only its place.
  double number = 0;
  std::vector<Expression> operands;  // Of a name, its index, if it has one.
  int depth = 1;
};

struct Statement {
  enum class Kind { kFlow, kMap, kHelper, kFunction, kEvent };
  struct Assignment {
    Name state;
    Expression value;
  };

  Kind kind = Kind::kHelper;
  Name name;  // A flow's is without its primes.
  int order = 0;
  std::vector<Name> arguments;
  Expression value;  // An event's condition.
  std::vector<Assignment> assignments;
};

// `own_names` are the keys of names that are defined elsewhere; see WithPrimes.
absl::StatusOr<std::vector<Statement>> ParseStatements(const Setting& setting,
                                                       const std::set<std::string>& own_names);
// The setting may also be a plain number.
absl::StatusOr<Expression> ParseExpression(const Setting& setting,
                                           const std::set<std::string>& own_names);

}  // namespace temblor::expression
