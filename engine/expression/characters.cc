#include "engine/expression/characters.h"

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>

#include <absl/strings/ascii.h>

namespace temblor::expression {
namespace {

struct PlainForm {
  std::u32string_view signs;
  std::u32string_view plain;
};

constexpr PlainForm kPlainForms[] = {
    {U"−–—‐‑‒﹣－", U"-"},
    {U"×·⋅∙∗•＊", U"*"},
    {U"÷∕⁄", U"/"},
    {U"’‘′ʹ´ʼ\u0307", U"'"},
    {U"″”\"\u0308", U"''"},
    {U"‴", U"'''"},
    {U"≤⩽", U"<="},
    {U"≥⩾", U">="},
    {U"≠", U"!="},
    {U"∧", U"&&"},
    {U"∨", U"||"},
    {U"¬", U"!"},
    {U"＋", U"+"},
    {U"＝", U"="},
    {U"（", U"("},
    {U"）", U")"},
    {U"∂", U"d"},
    {U"ℎ", U"h"},
    {U"µ", U"μ"},
    {U"ϕ", U"φ"},
    {U"ϑ", U"θ"},
    {U"ϵ", U"ε"},
    {U"ϱ", U"ρ"},
    {U"\u2126", U"Ω"},
    {U"∆", U"Δ"},
    {U"\u2062", U"*"},
    {U"½", U"(1/2)"},
    {U"¼", U"(1/4)"},
    {U"√", U" sqrt "},
    {U"\u2028\u2029", U"\n"},
    {U"\t\r\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b\u202f\u205f\u2061"
     U"\u3000\ufeff",
     U" "}};

constexpr std::u32string_view kRaised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
constexpr std::u32string_view kRaisedPlain = U"0123456789-";
// Newton's dots, where they are one character with their letter.
constexpr std::u32string_view kDotted = U"ẋẏżẇṙṡṗṁṅḣȧḃċ";
constexpr std::u32string_view kDottedPlain = U"xyzwrspmnhabc";
constexpr std::u32string_view kTwiceDotted = U"ẍÿẅ";
constexpr std::u32string_view kTwiceDottedPlain = U"xyw";

constexpr std::array kGreek = {"alpha",   "beta", "gamma", "delta",  "epsilon", "zeta", "eta",
                               "theta",   "iota", "kappa", "lambda", "mu",      "nu",   "xi",
                               "omicron", "pi",   "rho",   "sigma",  "sigma",   "tau",  "upsilon",
                               "phi",     "chi",  "psi",   "omega"};

std::vector<Character> Decode(string_view text) {
  std::vector<Character> characters;
  for (size_t at = 0; at < text.size();) {
    const int ones = std::countl_one(static_cast<uint8_t>(text[at]));
    Character& character = characters.emplace_back(Character{0, at});
    character.code = static_cast<uint8_t>(text[at++]) & (0x7f >> ones);
    for (int more = 1; more < ones && at < text.size(); ++more)
      character.code = character.code << 6 | (text[at++] & 0x3f);
  }
  return characters;
}

// Unicode has the alphabets again in bold, italic and the like.
char32_t WithoutStyle(char32_t code) {
  constexpr std::u32string_view kGreekBlock =
      U"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
  if (code >= 0x1d400 && code < 0x1d6a4) {
    const char32_t letter = (code - 0x1d400) % 52;
    return letter < 26 ? U'A' + letter : U'a' + letter - 26;
  }
  if (code >= 0x1d6a8 && code < 0x1d7ca) return kGreekBlock[(code - 0x1d6a8) % kGreekBlock.size()];
  return code;
}

std::u32string PlainFormOf(char32_t before, char32_t code, char32_t after) {
  constexpr size_t kNone = std::u32string_view::npos;
  for (const PlainForm& form : kPlainForms) {
    if (form.signs.find(code) != kNone) return std::u32string(form.plain);
  }
  if (code == U'⁻' && kRaised.find(before) != kNone) return {code};
  if (const size_t digit = kRaised.find(code); digit != kNone) {
    std::u32string plain = kRaised.find(before) != kNone ? U"" : U"^";
    plain += kRaisedPlain[digit];
    // A space keeps the power apart from a digit or an `e` after it.
    return kRaised.find(after) != kNone ? plain : plain + U" ";
  }
  if (IsLetter(before) || IsLetter(after)) return {code};
  if (const size_t letter = kDotted.find(code); letter != kNone)
    return {kDottedPlain[letter], U'\''};
  if (const size_t letter = kTwiceDotted.find(code); letter != kNone)
    return {kTwiceDottedPlain[letter], U'\'', U'\''};
  return {code};
}

}  // namespace

std::vector<Character> PlainCharacters(string_view text) {
  const std::vector<Character> written = Decode(text);
  std::vector<Character> plain;
  for (size_t i = 0; i < written.size(); ++i) {
    const char32_t before = i > 0 ? written[i - 1].code : 0;
    const char32_t after = i + 1 < written.size() ? written[i + 1].code : 0;
    const char32_t code = written[i].code == 0 ? U'\ufffd' : WithoutStyle(written[i].code);
    for (const char32_t part : PlainFormOf(before, code, after))
      plain.push_back({part, written[i].offset});
  }
  plain.push_back({0, text.size()});
  return plain;
}

bool IsLetter(char32_t code) {
  if (code < 0x80) return absl::ascii_isalpha(static_cast<unsigned char>(code)) || code == '_';
  const auto within = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  return (within(0xc0, 0x24f) && code != U'×' && code != U'÷') || within(0x386, 0x1fff) ||
         within(0x2080, 0x2089) || within(0x2090, 0x209c) || code == U'ℓ' || code == U'ℏ' ||
         within(0x3040, 0xd7a3);
}

void AppendUtf8(char32_t code, std::string& text) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xff80 >> more) | code >> (6 * more));
  for (int left = more - 1; left >= 0; --left)
    text += static_cast<char>(0x80 | (code >> (6 * left) & 0x3f));
}

std::string NameKey(string_view name) {
  std::string key;
  for (const auto [code, offset] : PlainCharacters(name)) {
    if (code >= U'α' && code <= U'ω') {
      key += kGreek[code - U'α'];
    } else if (code >= U'Α' && code <= U'Ω') {
      const string_view small = kGreek[code - U'Α'];
      absl::StrAppend(&key, absl::AsciiStrToUpper(small.substr(0, 1)), small.substr(1));
    } else if (code != 0) {
      AppendUtf8(code >= U'₀' && code <= U'₉' ? code - U'₀' + U'0' : code, key);
    }
  }
  return key;
}

}  // namespace temblor::expression
