// TOML into settings. This is the only file that knows toml++.
#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <toml++/toml.h>

#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/text/setting.h"

namespace temblor {
namespace {

constexpr int kMaxNesting = 16;
constexpr size_t kMaxKeys = 1024;

// Where the string that opens at `at` closes.
size_t SkipString(string_view text, size_t at) {
  const char quote = text[at];
  const std::string triple(3, quote);
  const string_view delimiter = text.substr(at, absl::StartsWith(text.substr(at), triple) ? 3 : 1);
  for (at += delimiter.size(); at < text.size(); ++at) {
    if (absl::StartsWith(text.substr(at), delimiter)) {
      at += delimiter.size() - 1;
      while (delimiter.size() == 3 && at + 1 < text.size() && text[at + 1] == quote) ++at;
      break;
    }
    if (quote == '"' && text[at] == '\\') ++at;
  }
  return at;
}

// toml++ recurses once for each dot of a key, without a limit, so depth is measured beforehand.
absl::Status CheckNesting(string_view text, string_view name) {
  int brackets = 0;
  int dots = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '#') at = std::min(text.find('\n', at), text.size()) - 1;
    if (c == '"' || c == '\'') at = SkipString(text, at);
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (c == '.') ++dots;
    if (c == ',' || c == '=' || c == '\n') dots = 0;
    if (brackets + dots > kMaxNesting) {
      return Invalid(name, ":", 1 + std::count(text.begin(), text.begin() + at, '\n'),
                     ": nested more than ", kMaxNesting, " deep");
    }
  }
  return absl::OkStatus();
}

struct TomlFile {
  string_view name;  // Empty for a value from the command line.
  std::shared_ptr<const std::string> text;
};

absl::StatusOr<Setting> Convert(const toml::node& node, const std::string& key,
                                const TomlFile& file);

absl::Status ConvertTable(const toml::table& table, const TomlFile& file, Setting& setting) {
  if (table.size() > kMaxKeys) return setting.Error(absl::StrCat("more than ", kMaxKeys, " keys"));
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, node] : table) entries.emplace_back(&key, &node);
  std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  for (const auto& [key, node] : entries) {
    ASSIGN_OR_RETURN(setting.items.emplace_back(), Convert(*node, std::string(key->str()), file));
  }
  return absl::OkStatus();
}

absl::StatusOr<Setting> Convert(const toml::node& node, const std::string& key,
                                const TomlFile& file) {
  Setting setting{.key = key};
  const toml::source_position& position = node.source().begin;
  const toml::source_position& end = node.source().end;
  setting.origin = {nullptr, {position.line, position.column}, {end.line, end.column}};
  if (!file.name.empty()) setting.location = absl::StrCat(file.name, ":", position.line);
  if (const toml::table* table = node.as_table()) {
    RETURN_IF_ERROR(ConvertTable(*table, file, setting));
  } else if (const toml::array* array = node.as_array()) {
    setting.type = Setting::Type::kList;
    for (const toml::node& item : *array) {
      ASSIGN_OR_RETURN(setting.items.emplace_back(), Convert(item, key, file));
    }
  } else if (const auto* text = node.as_string()) {
    setting.type = Setting::Type::kText;
    setting.text = text->get();
    if (!file.name.empty()) setting.origin.document = file.text;
  } else if (const auto* flag = node.as_boolean()) {
    setting.type = Setting::Type::kSwitch;
    setting.number = flag->get() ? 1 : 0;
  } else if (const auto* whole = node.as_integer()) {
    setting.type = Setting::Type::kNumber;
    setting.number = static_cast<double>(whole->get());
  } else if (const auto* real = node.as_floating_point()) {
    setting.type = Setting::Type::kNumber;
    setting.number = real->get();
  } else {
    return setting.Error("put a date or a time in quotes");
  }
  return setting;
}

// What word processors and other languages' habits do to TOML.
string_view HintFor(string_view line, string_view complaint) {
  const auto has = [&](string_view piece) { return absl::StrContains(line, piece); };
  if (has("“") || has("”") || has("‘") || has("’")) return "\n  Use straight quotes: \"";
  if (has("\u00a0")) return "\n  This line has a no-break space; use a plain one.";
  if (has("−") || has("–")) return "\n  Use a plain minus sign: -";
  if (has("\\"))
    return "\n  Write a file's name with / or in 'single quotes', and equations without LaTeX.";
  if (has("True") || has("False") || has("TRUE") || has("FALSE"))
    return "\n  Write true or false in small letters.";
  string_view value = line.substr(line.find('=') + 1);
  value = absl::StripAsciiWhitespace(value.substr(0, value.find('#')));
  if (ParseSeconds(value).ok() && absl::ascii_isalpha(value.back()))
    return "\n  Put a duration with units in quotes: fade_s = \"20m\"";
  if (value.size() >= 4 && absl::ascii_isdigit(value[0]) && (value[1] == ':' || value[2] == ':'))
    return "\n  Put a time of day in quotes: clock = \"17:30\"";
  if (has(",") && !has("[") && !has("{"))
    return "\n  Write numbers with a decimal point and no commas.";
  if (absl::StrContains(complaint, "parsing string"))
    return "\n  Close the quotes, or put a text of several lines between \"\"\" and \"\"\".";
  const auto odd = [](char c) { return c == '\'' || !absl::ascii_isascii(c); };
  if (absl::StrContains(complaint, "key") && std::ranges::any_of(line, odd))
    return "\n  Put a name with a prime or a Greek letter in quotes: \"x'\" = 1";
  if (line.find_first_of("*/^(", line.find('=')) != string_view::npos)
    return "\n  Put an expression in quotes: hz = \"220*x\"";
  return "";
}

absl::Status SyntaxError(const toml::parse_error& error, string_view text, string_view name) {
  const std::vector<string_view> lines = absl::StrSplit(text, '\n');
  const size_t number = std::clamp<size_t>(error.source().begin.line, 1, lines.size());
  const string_view line = absl::StripAsciiWhitespace(lines[number - 1]);
  const std::string complaint(error.description());
  return Invalid(name, ":", number, ": not valid TOML in ", Quoted(line), ": ", complaint,
                 HintFor(line, complaint));
}

}  // namespace

absl::StatusOr<Setting> ParseToml(string_view text, string_view name) {
  RETURN_IF_ERROR(CheckNesting(text, name));
  try {
    return Convert(toml::parse(std::string_view(text.data(), text.size())), "",
                   {name, std::make_shared<const std::string>(text)});
  } catch (const toml::parse_error& error) {
    return SyntaxError(error, text, name);
  }
}

Setting ParseValue(string_view text) {
  text = absl::StripAsciiWhitespace(text);
  if (double number = 0; absl::SimpleAtod(text, &number)) {
    return {.type = Setting::Type::kNumber, .number = number};
  }
  absl::StatusOr<Setting> document = ParseToml(absl::StrCat("value = ", text), "");
  if (!document.ok() || document->items.size() != 1) {
    return {.type = Setting::Type::kText, .text = std::string(text)};
  }
  Setting value = std::move(document->items.front());
  value.Relabel("", "");
  return value;
}

}  // namespace temblor
