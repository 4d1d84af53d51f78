#pragma once

#include <set>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor::expression {

inline constexpr size_t kMaxTextBytes = 64 << 10;

struct Token {
  enum class Kind { kNumber, kName, kSymbol, kLineEnd, kEnd };

  Kind kind = Kind::kEnd;
  // A name has its primes, and a dot if it is another instrument's. `and`, `or`, `not` and `**` are
  // the symbols &&, ||, ! and ^, and `when` and `then` are symbols too.
  std::string text;
  double number = 0;
  size_t offset = 0;
  size_t end = 0;

  bool Is(string_view symbol) const { return kind == Kind::kSymbol && text == symbol; }
  bool IsName(string_view name) const { return kind == Kind::kName && text == name; }
};

// Splits a setting's text. Its brackets match, and the last token is kEnd. There is no kLineEnd
// where a line plainly goes on in the next.
absl::StatusOr<std::vector<Token>> Tokenize(const Setting& setting);

// The keys of what stands before an =, and of functions' arguments.
std::set<std::string> DefinedNames(const std::vector<Token>& tokens);

// Turns dx/dt into x', and d²x/dt² into x''. Within an expression it leaves a `dx` alone that the
// text defines, or that is among the keys of `own_names`.
std::vector<Token> WithPrimes(const std::vector<Token>& tokens, std::set<std::string> own_names);

}  // namespace temblor::expression
