#include "engine/table/number.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>

#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr size_t kLongestNumber = 80;

std::optional<double> WholeDouble(string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool StartsWithDigit(string_view text) { return !text.empty() && absl::ascii_isdigit(text[0]); }

// Takes a mark between two digits. Spaces and apostrophes of all kinds come back as a space.
char TakeInnerMark(string_view& text) {
  for (const string_view mark : {".", ",", " ", "'", "’", "\u202f", "\u2009"}) {
    if (!absl::StartsWith(text, mark) || !StartsWithDigit(text.substr(mark.size()))) continue;
    text.remove_prefix(mark.size());
    return mark == "." || mark == "," ? mark[0] : ' ';
  }
  return 0;
}

// Takes the digits, their marks and an exponent from the start of `text`.
std::optional<WrittenNumber> TakeDigits(string_view& text) {
  struct Group {
    char mark;  // Before it.
    string_view digits;
  };
  Group groups[8];
  size_t count = 0;
  for (char mark = 0; count == 0 || (mark = TakeInnerMark(text)) != 0;) {
    if (count == std::size(groups)) return std::nullopt;
    groups[count] = {mark, text.substr(0, text.find_first_not_of("0123456789"))};
    text.remove_prefix(groups[count++].digits.size());
  }
  const Group& last = groups[count - 1];
  if (last.digits.empty()) return std::nullopt;
  const bool decimals = count > 1 && last.mark != ' ' && last.mark != groups[count - 2].mark;
  const size_t whole = count - (decimals ? 1 : 0);
  const string_view first = groups[0].digits;
  const bool may_lead = !first.empty() && first.size() <= 3 && first[0] != '0';
  char plain[kLongestNumber + 1];
  char* end = std::copy(first.begin(), first.end(), plain);
  for (size_t i = 1; i < count; ++i) {
    const auto& [mark, digits] = groups[i];
    const bool lakh = mark == ',' && digits.size() == 2 && i + 1 < whole && first.size() <= 2;
    if (i < whole && (!may_lead || mark != groups[1].mark || (digits.size() != 3 && !lakh)))
      return std::nullopt;
    if (i == whole) *end++ = '.';
    end = std::copy(digits.begin(), digits.end(), end);
  }
  WrittenNumber number;
  number.in_doubt = count == 2 && decimals && may_lead && last.digits.size() == 3;
  if (count > 1 && last.mark != ' ') number.mark = decimals == (last.mark == '.') ? '.' : ',';
  const size_t sign = text.size() > 1 && (text[1] == '-' || text[1] == '+') ? 1 : 0;
  if (!text.empty() && absl::StrContains("eED", text[0]) &&
      StartsWithDigit(text.substr(1 + sign))) {
    const string_view exponent = text.substr(0, text.find_first_not_of("0123456789", 1 + sign));
    *end++ = 'e';
    end = std::copy(exponent.begin() + 1, exponent.end(), end);
    text.remove_prefix(exponent.size());
    number.in_doubt = false;
  }
  const std::optional<double> value = WholeDouble(string_view(plain, end - plain));
  if (!value) return std::nullopt;
  number.value = *value;
  return number;
}

bool TakeMinus(string_view& text) {
  return absl::ConsumePrefix(&text, "-") || absl::ConsumePrefix(&text, "–");
}

// A word after a space passes for a unit, known or not.
bool IsUnitSuffix(string_view suffix, bool spaced) {
  if (suffix[0] == '/' || suffix[0] == '-') return false;
  const auto is_letter = [](char c) { return absl::ascii_isalpha(c) || (c & 0x80) != 0; };
  return IsKnownUnit(suffix) || (spaced && std::all_of(suffix.begin(), suffix.end(), is_letter) &&
                                 !MonthNumber(suffix) && !IsAmong(suffix, " am pm "));
}

std::optional<WrittenNumber> ParseDressedNumber(string_view text) {
  // A spreadsheet keeps a number as text with ' or ="".
  if (absl::ConsumePrefix(&text, "=\"")) absl::ConsumeSuffix(&text, "\"");
  if (absl::ConsumePrefix(&text, "'")) absl::ConsumeSuffix(&text, "'");
  const bool bracketed = absl::EndsWith(text, ")") && absl::ConsumePrefix(&text, "(");
  if (bracketed) text.remove_suffix(1);
  bool negative = TakeMinus(text);
  if (!negative) absl::ConsumePrefix(&text, "+");
  const string_view currency = text.substr(0, CurrencyLength(text));
  text = absl::StripLeadingAsciiWhitespace(text.substr(currency.size()));
  negative = negative || TakeMinus(text);
  std::optional<WrittenNumber> number = TakeDigits(text);
  if (!number || (negative && bracketed)) return std::nullopt;
  if (!negative && !bracketed && text == "-") negative = TakeMinus(text);
  if (negative || bracketed) number->value = -number->value;
  text = text.substr(0, text.find(" #"));
  while (absl::ConsumeSuffix(&text, "*") || absl::ConsumeSuffix(&text, "#")) number->starred = true;
  const bool spaced = absl::ConsumePrefix(&text, " ") || absl::ConsumePrefix(&text, "\u202f");
  text = absl::StripAsciiWhitespace(text);
  if (!text.empty() && (!currency.empty() || !IsUnitSuffix(text, spaced))) return std::nullopt;
  number->unit = text.empty() ? currency : text;
  return number;
}

}  // namespace

std::optional<double> WrittenNumber::With(char decimal_mark) const {
  if (mark == 0 || mark == decimal_mark) return value;
  if (in_doubt) return std::round(value * 1000);
  return std::nullopt;
}

std::optional<WrittenNumber> ParseNumber(string_view cell) {
  if (cell.empty() || cell.size() > kLongestNumber) return std::nullopt;
  const std::optional<double> value = WholeDouble(cell);
  if (!value) {
    const std::optional<std::string> narrow = Narrowed(cell);
    const std::optional<WrittenNumber> number = ParseDressedNumber(narrow ? *narrow : cell);
    return narrow && number && !number->unit.empty() ? std::nullopt : number;
  }
  const string_view digits = absl::StripPrefix(cell, "-");
  const size_t point = std::find(digits.begin(), digits.end(), '.') - digits.begin();
  if (point == digits.size()) return WrittenNumber{*value};
  const bool in_doubt = point + 4 == digits.size() && point >= 1 && point <= 3 &&
                        digits[0] != '0' && digits.find_first_of("eE") == string_view::npos;
  return WrittenNumber{*value, '.', in_doubt};
}

std::optional<double> PlainNumber(string_view cell) {
  double number = 0;
  const bool read = absl::SimpleAtod(absl::StrReplaceAll(cell, {{",", "."}}), &number);
  return read && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::optional<double> BareNumber(string_view cell) {
  if (const std::optional<double> plain = PlainNumber(cell)) return plain;
  const std::optional<WrittenNumber> number = ParseNumber(cell);
  if (!number || number->in_doubt || number->starred || !number->unit.empty()) return std::nullopt;
  return number->value;
}

bool MayGroupThousands(string_view cell, char mark) {
  const size_t at = cell.find(mark);
  return at != string_view::npos && at + 4 == cell.size() && cell.find_first_not_of("+-0") < at;
}

}  // namespace temblor::tabular
