#include "engine/expression/tokens.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>

#include "engine/core/names.h"
#include "engine/expression/characters.h"
#include "engine/text/caret.h"

namespace temblor::expression {
namespace {

constexpr size_t kMaxTokenNameBytes = 140;  // An instrument's name and an output's.

bool IsDigit(char32_t code) { return code >= '0' && code <= '9'; }

string_view AdviceFor(char32_t code) {
  switch (code) {
    case '|':
      return "; write abs(x) for |x|";
    case '{':
    case '}':
      return "; group with round brackets, write next x = ... for a map, and x[i-1] for another "
             "copy";
    case '?':
      return "; write if(condition, a, b)";
    case '\\':
      return "; write plain text, such as a/b and sin(x)";
    case '\'':
      return "; a prime goes right after a name, as in x'";
    case U'⁻':
    case U'⁺':
      return "; write such a power with brackets, as in x^(2-1)";
    case U'∑':
      return "; write sum(x)";
    case U'°':
      return "; sin and cos take radians, and a voice's angle is in degrees already";
    default:
      return "";
  }
}

class Scanner {
 public:
  explicit Scanner(const Setting& setting)
      : setting_(setting), text_(PlainCharacters(setting.text)) {}

  absl::StatusOr<Token> Next() {
    while (Peek() == ' ') ++at_;
    if (Peek() == '#') {
      while (Peek() != '\n' && Peek() != 0) ++at_;
    }
    token_ = {.offset = text_[at_].offset};
    if (IsDigit(Peek()) || (Peek() == '.' && IsDigit(Peek(1)))) {
      RETURN_IF_ERROR(ScanNumber());
    } else if (IsLetter(Peek())) {
      RETURN_IF_ERROR(ScanName());
    } else if (Peek() != 0) {
      RETURN_IF_ERROR(ScanSymbol());
    }
    // One sign as written can be several plain ones.
    size_t after = at_;
    while (text_[after].code != 0 && text_[after].offset == token_.offset) ++after;
    token_.end = text_[after].offset;
    return token_;
  }

 private:
  char32_t Peek(size_t ahead = 0) const {
    return text_[std::min(at_ + ahead, text_.size() - 1)].code;
  }
  void Take() { AppendUtf8(text_[at_++].code, token_.text); }
  void TakeDigits() {
    while (IsDigit(Peek())) Take();
  }
  absl::Status Error(string_view reason) const { return ErrorAt(setting_, token_.offset, reason); }

  absl::Status ScanNumber() {
    token_.kind = Token::Kind::kNumber;
    TakeDigits();
    if (Peek() == '.') Take();
    TakeDigits();
    const bool sign = Peek(1) == '-' || Peek(1) == '+';
    if ((Peek() == 'e' || Peek() == 'E') && IsDigit(Peek(sign ? 2 : 1))) {
      Take();
      Take();
      TakeDigits();
    }
    if (Peek() == '.' || !absl::SimpleAtod(token_.text, &token_.number))
      return Error("this is not a number; write one such as 1500.25 or 1e-3");
    return std::isfinite(token_.number) ? absl::OkStatus() : Error("this number is too large");
  }

  absl::Status ScanName() {
    static const std::map<std::string, std::string> kWords = {
        {"and", "&&"}, {"or", "||"}, {"not", "!"}, {"when", "when"}, {"then", "then"}};
    while (IsLetter(Peek()) || IsDigit(Peek()) || (Peek() == '.' && IsLetter(Peek(1)))) Take();
    while (Peek() == '\'') Take();
    if (token_.text.size() > kMaxTokenNameBytes) return Error("this name is too long");
    const auto word = kWords.find(token_.text);
    token_.kind = word != kWords.end() ? Token::Kind::kSymbol : Token::Kind::kName;
    if (word != kWords.end()) token_.text = word->second;
    return absl::OkStatus();
  }

  absl::Status ScanSymbol() {
    const char32_t code = Peek();
    Take();
    token_.kind = code == '\n' || code == ';' ? Token::Kind::kLineEnd : Token::Kind::kSymbol;
    std::string pair = token_.text;
    AppendUtf8(Peek(), pair);
    if (pair == "//") return Error("a comment starts with #");
    for (const char* symbol : {"**", "<=", ">=", "==", "!=", "&&", "||"}) {
      if (pair != symbol) continue;
      Take();
      if (pair == "**") token_.text = "^";
      return absl::OkStatus();
    }
    const bool after_index =
        code == '\'' && at_ > 1 && (text_[at_ - 2].code == ']' || text_[at_ - 2].code == '\'');
    if (after_index || absl::StrContains("\n;+-*/%^<>=!()[],:", token_.text))
      return absl::OkStatus();
    return Error(absl::StrCat(Quoted(token_.text), " has no meaning here", AdviceFor(code)));
  }

  const Setting& setting_;
  const std::vector<Character> text_;
  size_t at_ = 0;
  Token token_;
};

// x[i-1]' becomes x'[i-1].
absl::StatusOr<std::vector<Token>> ScanBracketed(const Setting& setting) {
  std::vector<Token> tokens;
  std::vector<size_t> open;
  size_t last_opened = 0;
  bool line_ended = false;  // Within the open brackets.
  for (Scanner scanner(setting); tokens.empty() || tokens.back().kind != Token::Kind::kEnd;) {
    ASSIGN_OR_RETURN(Token token, scanner.Next());
    if (token.Is("(") || token.Is("[")) open.push_back(tokens.size());
    if (token.Is(")") || token.Is("]")) {
      if (open.empty() || tokens[open.back()].Is("(") != token.Is(")"))
        return ErrorAt(setting, token.offset, absl::StrCat("this ", token.text, " closes nothing"));
      last_opened = open.back();
      open.pop_back();
    }
    // No statement begins within brackets.
    line_ended = !open.empty() && (line_ended || token.kind == Token::Kind::kLineEnd);
    if (!open.empty() && (token.kind == Token::Kind::kEnd || (token.Is("=") && line_ended))) {
      const Token& bracket = tokens[open.back()];
      return ErrorAt(setting, bracket.offset,
                     absl::StrCat("this ", bracket.text, " is never closed"));
    }
    if (token.Is("'") && last_opened > 0 && tokens[last_opened - 1].kind == Token::Kind::kName) {
      tokens[last_opened - 1].text += "'";
    } else if (token.kind != Token::Kind::kLineEnd || open.empty()) {
      tokens.push_back(std::move(token));
    }
  }
  return tokens;
}

// TOML takes the start of \nu or \tau for an escape, and leaves the rest as a name.
absl::Status CheckNoLatex(const Setting& setting) {
  const string_view text = setting.text;
  for (size_t at = 0; (at = text.find_first_of("\b\f\n\r\t", at)) != string_view::npos; ++at) {
    for (const string_view word : {"\bar", "\beta", "\frac", "\nabla", "\nu", "\rho", "\right",
                                   "\tan", "\tanh", "\tau", "\text", "\theta", "\times"}) {
      const string_view rest = text.substr(at);
      if (!absl::StartsWith(rest, word) ||
          (rest.size() > word.size() && absl::ascii_isalpha(rest[word.size()])))
        continue;
      // A program may well write a line break as \n, before a line about u.
      const string_view before = absl::StripTrailingAsciiWhitespace(text.substr(0, at));
      const bool breaks_line = word[0] == '\n' && !before.empty() &&
                               !absl::StrContains("+-*/^(=", before.back()) &&
                               IsEscaped(setting, text.find('\n', before.size()));
      if (breaks_line || !IsEscaped(setting, at)) continue;
      return ErrorAt(setting, at,
                     "this looks like LaTeX; write plain text, such as nu or ν, a/b and a*b");
    }
  }
  return absl::OkStatus();
}

bool IsInfix(const Token& token) {
  return token.kind == Token::Kind::kSymbol && !absl::StrContains("()[],!", token.text) &&
         !token.Is("when");
}

bool LineHasEquals(std::span<const Token> tokens) {
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::kLineEnd || token.Is("then")) break;
    if (token.Is("=")) return true;
  }
  return false;
}

// How many tokens spell a derivative, with its name in primes. "dx / dt", "d x / dt", "d / dt x",
// "d ^ 2 x / dt ^ 2" and "d2x / dt2" all do.
size_t MatchDerivative(std::span<const Token> tokens, std::string& name) {
  size_t at = 0;
  const auto peek = [&]() -> const Token& { return tokens[std::min(at, tokens.size() - 1)]; };
  const auto take_order = [&](std::string& rest) {
    int order = 1;
    if (!rest.empty() && rest[0] >= '2' && rest[0] <= '4') {
      order = rest[0] - '0';
      rest.erase(0, 1);
    } else if (rest.empty() && peek().Is("^")) {
      ++at;
      order = peek().text.size() == 1 && IsDigit(peek().text[0]) ? peek().text[0] - '0' : 0;
      ++at;
    }
    return order;
  };
  const auto take_name = [&](string_view prefix, std::string& rest) {
    if (peek().kind != Token::Kind::kName || !absl::StartsWith(peek().text, prefix)) return false;
    rest = tokens[at++].text.substr(prefix.size());
    return true;
  };
  if (!take_name("d", name)) return 0;
  const int order = take_order(name);
  if (name.empty()) take_name("", name);
  if (!peek().Is("/")) return 0;
  ++at;
  std::string rest;
  if (!take_name("dt", rest) || order < 1) return 0;
  if ((order > 1 && take_order(rest) != order) || !rest.empty()) return 0;
  if ((name.empty() && !take_name("", name)) || IsDigit(name[0])) return 0;
  name.append(order, '\'');
  return at;
}

}  // namespace

absl::StatusOr<std::vector<Token>> Tokenize(const Setting& setting) {
  if (setting.text.size() > kMaxTextBytes)
    return setting.Error(absl::StrCat("may have ", kMaxTextBytes >> 10, " KiB of text at most"));
  RETURN_IF_ERROR(CheckNoLatex(setting));
  ASSIGN_OR_RETURN(const std::vector<Token> scanned, ScanBracketed(setting));
  std::vector<Token> tokens;
  for (size_t i = 0; i < scanned.size(); ++i) {
    if (scanned[i].kind == Token::Kind::kLineEnd) {
      const Token& next = scanned[i + 1];
      if (tokens.empty() || next.kind == Token::Kind::kLineEnd || IsInfix(next) ||
          tokens.back().Is("then") ||
          (IsInfix(tokens.back()) && !LineHasEquals(std::span(scanned).subspan(i + 1))))
        continue;
    }
    tokens.push_back(scanned[i]);
  }
  return tokens;
}

std::set<std::string> DefinedNames(const std::vector<Token>& tokens) {
  std::set<std::string> keys;
  const auto add = [&](const std::string& name) {
    keys.insert(NameKey(name.substr(0, name.find('\''))));
  };
  for (size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (!tokens[i + 1].Is("=")) continue;
    add(tokens[i].text);
    for (size_t k = i; k > 1 && tokens[k].Is(k == i ? ")" : ","); k -= 2) add(tokens[k - 1].text);
  }
  return keys;
}

std::vector<Token> WithPrimes(const std::vector<Token>& tokens, std::set<std::string> own_names) {
  own_names.merge(DefinedNames(tokens));
  std::vector<Token> rewritten;
  for (size_t i = 0; i < tokens.size(); ++i) {
    Token& token = rewritten.emplace_back(tokens[i]);
    std::string name;
    const size_t length = MatchDerivative(std::span(tokens).subspan(i), name);
    if (length == 0) continue;
    const bool defines = tokens[i + length].Is("=");
    if (!defines && length <= 3 && own_names.contains(NameKey(token.text))) continue;
    i += length - 1;
    token.text = name;
    token.end = tokens[i].end;
  }
  return rewritten;
}

}  // namespace temblor::expression
