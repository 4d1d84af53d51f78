#include "engine/table/settings.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include "engine/core/names.h"
#include "engine/table/data_table.h"
#include "engine/table/number.h"
#include "engine/table/splitter.h"

namespace temblor {

std::span<const TableKey> TableKeys() {
  static const std::vector<TableKey> kKeys = {
      {"time", "COLUMN",
       "The column of times; several, as in date,hour; or none, for evenly spaced rows"},
      {"time_unit", "UNIT",
       "What times in plain numbers are: ns, us, ms, s, min, h, days, years, unix, compact, clock, "
       "jd, mjd, spreadsheet or number"},
      {"date_order", "ORDER", "How to read a date such as 01/02/03: dmy, mdy or ymd"},
      {"backwards", "WAY", "Where the time goes back: sort the rows, or restart and play on"},
      {"series", "COLUMN", "The column that says which series each row belongs to, or none"},
      {"separator", "MARK", "Between cells: comma, semicolon, tab, bar, space or none"},
      {"decimal", "MARK", "Before decimals: point or comma"},
      {"header_line", "LINE", "The line with the columns' names, or 0 if there is none"},
      {"missing", "VALUE", "What stands for a gap, such as -999 or -1,M; or none"}};
  return kKeys;
}

namespace tabular {
namespace {

absl::StatusOr<std::vector<std::string>> ReadTexts(const Setting* setting) {
  std::vector<std::string> texts;
  if (setting == nullptr) return texts;
  const bool list = setting->type == Setting::Type::kList;
  for (const Setting& item : list ? std::span(setting->items) : std::span(setting, 1)) {
    if (item.type != Setting::Type::kText && item.type != Setting::Type::kNumber)
      return setting->Error("must be text or a number, or a list of them");
    texts.push_back(item.type == Setting::Type::kText ? item.text : FormatNumber(item.number));
  }
  return texts;
}

absl::StatusOr<std::string> ReadChoice(const Setting* setting, const Cells& choices) {
  if (setting == nullptr) return "";
  const bool text = setting->type == Setting::Type::kText;
  const absl::StatusOr<int> index =
      FindName("choice", text ? setting->text : setting->Shown(), choices);
  if (!index.ok()) return setting->Error(index.status().message());
  return choices[*index];
}

// By its name, or as itself.
absl::StatusOr<std::optional<char>> ReadMark(const Setting* setting, const Cells& names,
                                             string_view marks) {
  if (setting == nullptr) return std::nullopt;
  const string_view text = setting->text;
  if (text.size() == 1 && marks.find(text[0]) != string_view::npos) return text[0];
  ASSIGN_OR_RETURN(const std::string name, ReadChoice(setting, names));
  return marks[*FindName("", name, names)];
}

}  // namespace

std::string Settings::Spelt(string_view key, string_view value) const {
  if (from_flags) return absl::StrCat("--", absl::StrReplaceAll(key, {{"_", "-"}}), " ", value);
  const bool number = ParseValue(value).type == Setting::Type::kNumber;
  return absl::StrCat(key, " = ", number ? std::string(value) : Quoted(value));
}

bool Settings::IsMissing(string_view cell) const {
  return missing && std::ranges::any_of(*missing, [&](const std::string& gap) {
           return absl::EqualsIgnoreCase(cell, gap);
         });
}

absl::StatusOr<Settings> ReadSettings(const Setting& keys) {
  Settings settings{.from_flags = keys.location.starts_with("--")};
  ASSIGN_OR_RETURN(settings.time, ReadTexts(keys.Find("time")));
  ASSIGN_OR_RETURN(settings.time_unit,
                   ReadChoice(keys.Find("time_unit"),
                              {"ns", "us", "ms", "s", "min", "h", "days", "years", "unix",
                               "compact", "clock", "jd", "mjd", "spreadsheet", "number"}));
  ASSIGN_OR_RETURN(settings.date_order, ReadChoice(keys.Find("date_order"), {"dmy", "mdy", "ymd"}));
  ASSIGN_OR_RETURN(settings.backwards, ReadChoice(keys.Find("backwards"), {"sort", "restart"}));
  ASSIGN_OR_RETURN(const Cells series, ReadTexts(keys.Find("series")));
  if (series.size() > 1) return keys.Find("series")->Error("must be one column");
  if (!series.empty()) settings.series = series[0];
  ASSIGN_OR_RETURN(settings.separator,
                   ReadMark(keys.Find("separator"),
                            {"comma", "semicolon", "tab", "bar", "space", "none"}, ",;\t| \n"));
  if (settings.separator == ' ') settings.separator = kBlanks;
  ASSIGN_OR_RETURN(settings.decimal, ReadMark(keys.Find("decimal"), {"point", "comma"}, ".,"));
  if (const Setting* line = keys.Find("header_line")) {
    if (line->type != Setting::Type::kNumber || !(line->number >= 0 && line->number <= 1e9) ||
        line->number != std::floor(line->number))
      return line->Error("must be the number of a line, or 0 for no header");
    settings.header_line = static_cast<int>(line->number);
  }
  if (const Setting* missing = keys.Find("missing")) {
    ASSIGN_OR_RETURN(const Cells texts, ReadTexts(missing));
    settings.missing.emplace();
    for (const std::string& text : texts) {
      if (absl::StrContains(text, ',') && PlainNumber(text)) {
        return missing->Error(absl::StrCat(
            Quoted(text),
            " may be one number or two; write a decimal point, or a space after the comma"));
      }
      const Cells each = SplitRow(text, ',').Copy();
      settings.missing->insert(settings.missing->end(), each.begin(), each.end());
    }
  }
  return settings;
}

void Tally::Add(int at_line, string_view its_text) {
  if (count++ > 0) return;
  line = at_line;
  text = Quoted(its_text);
}

std::string Tally::First() const { return absl::StrCat("line ", line, ": ", text); }

std::string Tally::Of(string_view thing) const {
  return absl::StrCat(Counted(count, thing), count == 1 ? " (" : " (the first on ", First(), ")");
}

}  // namespace tabular
}  // namespace temblor
