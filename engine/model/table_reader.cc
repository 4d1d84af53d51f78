#include "engine/model/table_reader.h"

#include <algorithm>
#include <numeric>

#include "engine/core/duration.h"
#include "engine/core/names.h"

namespace temblor {
namespace {

absl::Status NotAllowed(const Parameter& parameter, const Setting& setting) {
  return setting.Error(absl::StrCat("must be ", parameter.Allowed(), ", not ", setting.Shown()));
}

absl::StatusOr<int> FindChosen(const Setting& setting, string_view what,
                               std::span<const std::string> known) {
  if (setting.type != Setting::Type::kText) {
    return setting.Error(absl::StrCat("must be a name in quotes, not ", setting.Shown()));
  }
  absl::StatusOr<int> index = FindName(what, setting.text, known);
  return index.ok() ? index : setting.Error(index.status().message());
}

}  // namespace

absl::StatusOr<double> ReadNumber(const Parameter& parameter, const Setting& setting) {
  if (setting.type == Setting::Type::kText && parameter.type == Parameter::Type::kChoice) {
    ASSIGN_OR_RETURN(const int choice, FindChosen(setting, "value", parameter.choices));
    return choice;
  }
  if (setting.type == Setting::Type::kText && parameter.type == Parameter::Type::kSwitch) {
    static const std::vector<std::string> kWords = {"false", "true", "off", "on", "no", "yes"};
    const absl::StatusOr<int> word = FindName("value", setting.text, kWords);
    if (word.ok()) return *word % 2;
  }
  if (setting.type == Setting::Type::kText && parameter.unit == "s") {
    const absl::StatusOr<double> seconds = ParseSeconds(setting.text);
    if (!seconds.ok()) return setting.Error(seconds.status().message());
    return parameter.Check(*seconds).ok() ? absl::StatusOr<double>(*seconds + 0.0)
                                          : NotAllowed(parameter, setting);
  }
  const bool fits =
      setting.type == Setting::Type::kNumber ||
      (setting.type == Setting::Type::kSwitch && parameter.type == Parameter::Type::kSwitch);
  if (!fits || !parameter.Check(setting.number).ok()) return NotAllowed(parameter, setting);
  return setting.number + 0.0;  // −0 and 0 are one value.
}

absl::StatusOr<Value> ReadValue(const Parameter& parameter, const Setting& setting) {
  Value value{.number = parameter.initial,
              .source = setting.implied ? Value::Source::kDefault : Value::Source::kScene};
  if (parameter.is_file()) {
    if (setting.type != Setting::Type::kText) return NotAllowed(parameter, setting);
    value.file = setting.text;
  } else if (setting.type == Setting::Type::kList && parameter.max_items > 0) {
    if (const absl::Status fits = parameter.CheckListSize(setting.items.size()); !fits.ok())
      return setting.Error(fits.message());
    for (const Setting& item : setting.items) {
      ASSIGN_OR_RETURN(value.items.emplace_back(), ReadNumber(parameter, item));
    }
  } else {
    ASSIGN_OR_RETURN(value.number, ReadNumber(parameter, setting));
  }
  return value;
}

TableReader::TableReader(const Setting& table) : table_(table) {
  if (table.type != Setting::Type::kTable) {
    Fail(table.Error(absl::StrCat("must be a table, not ", table.Shown())));
  }
}

const Setting* TableReader::Take(string_view key) {
  if (std::find(known_.begin(), known_.end(), key) == known_.end()) known_.emplace_back(key);
  return table_.Find(key);
}

void TableReader::Require(string_view key) {
  if (Take(key) == nullptr) Fail(table_.Error(absl::StrCat("needs the key ", Quoted(key))));
}

Value TableReader::Read(const Parameter& parameter) {
  if (const Setting* setting = Take(parameter.name)) {
    absl::StatusOr<Value> value = ReadValue(parameter, *setting);
    if (value.ok()) return *std::move(value);
    Fail(value.status());
  }
  return {.number = parameter.initial};
}

double TableReader::Number(string_view key, double fallback, double min, double max) {
  return Read({.name = std::string(key), .min = min, .max = max, .initial = fallback}).number;
}

int TableReader::Integer(string_view key, int fallback, int min, int max) {
  return static_cast<int>(Read({.name = std::string(key),
                                .type = Parameter::Type::kInteger,
                                .min = 1.0 * min,
                                .max = 1.0 * max,
                                .initial = 1.0 * fallback})
                              .number);
}

bool TableReader::Switch(string_view key, bool fallback) {
  return Read({.name = std::string(key),
               .type = Parameter::Type::kSwitch,
               .initial = fallback ? 1.0 : 0.0})
             .number != 0;
}

int TableReader::Choice(string_view key, int fallback, const std::vector<std::string>& choices) {
  const Setting* setting = Take(key);
  if (setting == nullptr) return fallback;
  const absl::StatusOr<int> choice = FindChosen(*setting, "value", choices);
  Fail(choice.status());
  return choice.value_or(fallback);
}

std::string TableReader::Text(string_view key, string_view fallback) {
  const Setting* setting = Take(key);
  if (setting != nullptr && setting->type == Setting::Type::kText) return setting->text;
  if (setting != nullptr) Fail(key, absl::StrCat("must be text in quotes, not ", setting->Shown()));
  return std::string(fallback);
}

std::string TableReader::Name(string_view key, string_view fallback) {
  std::string name = Text(key, fallback);
  const absl::Status valid = CheckName(name);
  if (!valid.ok() && table_.Find(key) != nullptr) Fail(key, valid.message());
  return name;
}

std::span<const Setting> TableReader::List(string_view key, size_t max_items) {
  const Setting* setting = Take(key);
  if (setting == nullptr) return {};
  if (setting->type != Setting::Type::kList) return {setting, 1};
  if (setting->items.size() <= max_items) return setting->items;
  Fail(key, absl::StrCat("at most ", max_items, " are allowed, not ", setting->items.size()));
  return {};
}

std::vector<double> TableReader::Numbers(string_view key, double min, double max,
                                         size_t max_items) {
  std::vector<double> numbers;
  for (const Setting& item : List(key, max_items)) {
    const absl::StatusOr<double> number = ReadNumber({.min = min, .max = max}, item);
    Fail(number.status());
    numbers.push_back(number.value_or(min));
  }
  return numbers;
}

std::vector<int> TableReader::Selection(string_view key, string_view what,
                                        std::span<const std::string> known) {
  std::vector<int> indices;
  if (Take(key) == nullptr) {
    indices.resize(known.size());
    std::iota(indices.begin(), indices.end(), 0);
  }
  for (const Setting& item : List(key, 1000)) {
    const absl::StatusOr<int> index = FindChosen(item, what, known);
    Fail(index.status());
    if (!index.ok()) continue;
    if (std::count(indices.begin(), indices.end(), *index) > 0)
      Fail(key, "names " + Quoted(item.text) + " twice");
    indices.push_back(*index);
  }
  return indices;
}

void TableReader::Fail(string_view key, string_view reason) {
  const Setting* setting = table_.Find(key);
  Fail(setting != nullptr
           ? setting->Error(reason)
           : Setting{.key = std::string(key), .location = table_.location}.Error(reason));
}

absl::Status TableReader::Finish() const {
  if (table_.type != Setting::Type::kTable) return status_;
  for (const Setting& item : table_.items) {
    const absl::Status known = FindName("key", item.key, known_).status();
    if (!known.ok()) return Setting{.location = item.location}.Error(known.message());
  }
  return status_;
}

}  // namespace temblor
