#include "engine/table/words.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

namespace temblor::tabular {

bool IsAmong(string_view word, string_view words) {
  char spaced[32] = {' '};
  if (word.empty() || word.size() + 2 > sizeof spaced) return false;
  std::transform(word.begin(), word.end(), spaced + 1,
                 [](char c) { return c == ' ' ? '_' : absl::ascii_tolower(c); });
  spaced[word.size() + 1] = ' ';
  return std::string_view(words.data(), words.size()).find(spaced, 0, word.size() + 2) !=
         std::string_view::npos;
}

bool MeansGap(string_view cell) {
  if (cell.find_first_not_of("-.?*_/") == string_view::npos) return true;
  if (absl::ascii_isdigit(cell[0])) return false;
  if (cell[0] == '#' && (cell.back() == '!' || cell.back() == '?')) return true;
  return IsAmong(cell,
                 " n/a na n.a. n.a nan -nan null none nil nd n.d. n/d nat <na> (null) \\n #n/a #na "
                 "#nv missing unavailable unknown undefined no_data nodata not_available k.a. "
                 "– — … ");
}

std::optional<double> SwitchValue(string_view cell) {
  if (IsAmong(cell, " on true yes open home wahr ja vrai oui verdadero ")) return 1;
  if (IsAmong(cell, " off false no closed not_home falsch nein faux non falso ")) return 0;
  return std::nullopt;
}

bool MeansTotal(string_view cell) {
  const std::vector<std::string> words = WordsOfHeader(cell);
  return words.size() <= 3 && std::ranges::any_of(words, [](const std::string& word) {
           return IsAmong(word,
                          " total totals subtotal sum average avg mean median min max minimum "
                          "maximum count summe gesamt mittelwert totale totaal somme moyenne ");
         });
}

bool IsKnownUnit(string_view word) {
  if (word.empty() || word.size() > 16) return false;
  if (CurrencyLength(word) == word.size()) return true;
  for (const string_view sign : {"°", "º", "%", "‰", "µ", "μ", "²", "³", "℃", "Ω"}) {
    if (absl::StartsWith(word, sign) || absl::EndsWith(word, sign)) return true;
  }
  const string_view stem = word.substr(0, word.find('/'));
  return IsAmong(stem,
                 " mm cm m km in ft mi nm um au pc metres meters inches feet ns us ms s sec secs "
                 "seconds min minutes h hr hrs hours d day days yr year years mo dy mn utc gmt "
                 "yyyy-mm-dd dd.mm.yyyy dd hh:mm hh:mm:ss mm:ss ts rn c f k degc degf deg_c deg_f "
                 "celsius deg degt degrees degrees_north degrees_east rad pa hpa kpa mbar mb bar "
                 "psi inhg mmhg g kg mg ug t lb lbs l ml m2 m3 v mv kv volts a ma w kw mw wh kwh "
                 "mwh j kj kcal hz khz mhz rpm bpm db dba dbm lx lux ppm ppb ppt psu pct percent "
                 "mph kph kmh kt kn knots mag jy mjy e- counts n ");
}

size_t CurrencyLength(string_view text) {
  for (const string_view sign :
       {"$",  "€",   "£",   "¥",   "₹",   "₩",   "₽", "₺",  "US$", "R$", "A$",
        "C$", "USD", "EUR", "GBP", "CHF", "JPY", "SEK", "kr", "zł",  "Kč"}) {
    if (absl::StartsWith(text, sign)) return sign.size();
  }
  return 0;
}

std::optional<int> MonthNumber(string_view word) {
  constexpr string_view kMonths[] = {
      " jan january januar jän janv janvier ene enero gen gennaio januari ",
      " feb february februar févr février febrero febbraio februari ",
      " mar march mär märz mrz mars marzo mrt maart ",
      " apr april avr avril abr abril aprile ",
      " may mai mayo mag maggio mei ",
      " jun june juni juin junio giu giugno ",
      " jul july juli juil juillet julio lug luglio ",
      " aug august août ago agosto augustus ",
      " sep sept september septembre septiembre set settembre ",
      " oct october okt oktober octobre octubre ott ottobre ",
      " nov november novembre noviembre ",
      " dec december dez dezember déc décembre dic diciembre dicembre "};
  for (int month = 0; month < 12; ++month) {
    if (IsAmong(word, kMonths[month])) return month + 1;
  }
  return std::nullopt;
}

std::optional<std::string> Narrowed(string_view cell) {
  constexpr string_view kLead = "\xef\xbc";  // Of U+FF01 to U+FF3F, which mirror ! to _.
  if (!absl::StrContains(cell, kLead)) return std::nullopt;
  std::string narrow;
  for (; !cell.empty(); cell.remove_prefix(1)) {
    const bool wide = cell.size() > kLead.size() && absl::ConsumePrefix(&cell, kLead);
    narrow += wide ? static_cast<char>((cell[0] & 0x3f) + ' ') : cell[0];
  }
  return narrow;
}

std::vector<std::string> WordsOfHeader(string_view header) {
  constexpr size_t kLongest = 200;
  std::string spaced;
  char last = ' ';
  for (const char c : header.substr(0, kLongest)) {
    if (absl::ascii_islower(last) && absl::ascii_isupper(c)) spaced += ' ';
    spaced += absl::ascii_tolower(c);
    last = c;
  }
  return absl::StrSplit(spaced, absl::ByAnyChar(" \n_-.:,/()[]#"), absl::SkipEmpty());
}

}  // namespace temblor::tabular
