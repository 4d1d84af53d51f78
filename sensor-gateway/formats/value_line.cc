#include "sensor-gateway/formats/value_line.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/placeholders.h"
#include "sensor-gateway/formats/selector.h"
#include "sensor-gateway/formats/switch_words.h"
#include "sensor-gateway/formats/value.h"
#include "sensor-gateway/formats/vocabulary.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

class ValueLine {
 public:
  ValueLine(const Recipients& recipients, string_view line)
      : recipients_(recipients),
        sensors_(recipients.sensors()),
        line_(line),
        vocabulary_(sensors_) {}

  ValuesOfLine Run() && {
    if (ReadWholePhrase() || ReadNameAndWord() || ReadSharedWord()) return std::move(results_);
    const auto fields = SplitFields(line_, {.vocabulary = &vocabulary_});
    if (fields.ok()) {
      // `temblor sensor` sends a name and a reading, whatever the sensor's own board prints.
      const std::optional<int> named = NamedValue(fields->front().label);
      if (named && fields->size() == 1) return {{ValueOfFields(recipients_, *named, *fields)}};
      for (const int sensor : recipients_.values()) ReadSelected(sensor, *fields);
    }
    if (results_.found.empty()) ReadNameless(fields);
    return std::move(results_);
  }

 private:
  std::optional<int> NamedValue(std::span<const std::string> label) const {
    const std::optional<int> named = label.size() == 1 ? recipients_.Named(label[0]) : std::nullopt;
    return named && sensors_[*named].is_value_or_switch() ? named : std::nullopt;
  }

  // "Motion detected!" is its own board's state, even if another sensor is called "motion". And
  // the unit of a price comes first.
  bool ReadWholePhrase() {
    const auto read = [&](std::optional<int> sensor, string_view text) {
      if (!sensor) return false;
      const SensorConfig& config = sensors_[*sensor];
      const bool whole = config.kind == SensorSpec::kSwitch
                             ? HasAny(text, " ") && UsualSwitchWordAt(text).size() == text.size()
                             : WithoutLeadingUnit(config, text) != text;
      if (whole) results_.found.push_back(ValueOfText(recipients_, *sensor, text));
      return whole;
    };
    string_view bare = absl::StripAsciiWhitespace(line_);
    bare = bare.substr(0, bare.find_last_not_of("!.") + 1);
    const std::optional<int> sole = recipients_.SoleValue();
    if (sole && !HasSelector(sensors_[*sole]) && read(sole, bare)) return true;
    const std::string name(FirstWord(bare));
    return read(NamedValue({&name, 1}), After(bare.substr(name.size()), " \t:="));
  }

  // "bell ding" has no field, and is the bell's all the same.
  bool ReadNameAndWord() {
    const string_view bare = absl::StripAsciiWhitespace(line_);
    const std::string name(FirstWord(bare));
    const std::optional<int> named = NamedValue({&name, 1});
    const string_view word = After(bare.substr(name.size()), " \t:=");
    const bool plain = !word.empty() && word == FirstWord(word) && Placeholder(word).empty() &&
                       !MeansFailure(word);
    if (!named || !(plain || (!word.empty() && MeansNoValue(word)))) return false;
    results_.found.push_back(ValueOfText(recipients_, *named, word));
    return true;
  }

  // Each of a button's words may have a sensor, with the same topic and its own `on`.
  bool ReadSharedWord() {
    const std::vector<int>& tied = recipients_.tied_values();
    const string_view word = absl::StripAsciiWhitespace(line_);
    const auto shares = [&](int i) {
      return sensors_[i].momentary && !sensors_[i].on_words.empty() && !HasSelector(sensors_[i]) &&
             IsOneWord(sensors_[i], word);
    };
    if (tied.size() < 2 || !recipients_.tied().empty() ||
        !std::all_of(tied.begin(), tied.end(), shares))
      return false;
    for (const int sensor : tied) results_.found.push_back(ValueOfText(recipients_, sensor, word));
    return true;
  }

  bool IsOwnBoard(int sensor) const {
    return recipients_.IsTied(sensors_[sensor]) || recipients_.SoleValue() == sensor;
  }

  // Whether the line is for this sensor's label or field to pick from.
  bool Selects(int sensor, Fields fields) const {
    const SensorConfig& config = sensors_[sensor];
    if (recipients_.IsTied(config)) return true;
    if (recipients_.origin().IsAddressed()) return false;
    if (!IsOwnBoard(sensor) && !recipients_.IsUntied(sensor)) return false;
    if (config.label.empty()) {
      // A position is in every line, so it gives no claim on one that may be another sensor's.
      const std::vector<std::string>& label = fields[0].label;
      return !recipients_.HasTies() && !recipients_.NamelessOwner().ok() &&
             (label.empty() || recipients_.Named(label[0]).value_or(sensor) == sensor);
    }
    // Like a name, a label may come from another sensor's board, if that one has no use for it.
    return std::none_of(sensors_.begin(), sensors_.end(), [&](const SensorConfig& other) {
      return recipients_.IsTied(other) && SameName(other.label, config.label);
    });
  }

  absl::StatusOr<std::vector<Field>> Pick(const Selector& selector, Fields whole) const {
    if (selector.position == 0) return PickFields(whole, selector);
    ASSIGN_OR_RETURN(const std::vector<Field> fields, SplitFields(line_, selector));
    ASSIGN_OR_RETURN(const std::vector<Field> picked, PickFields(fields, selector));
    // Between spaces, a word with no ":" may as well stand for a number: "15 OOR 60".
    for (const Field& field : Fields(picked).subspan(selector.label.empty() ? 0 : 1)) {
      if (HasAny(line_, ",;|\t") || field.keyed || field.label.empty() ||
          vocabulary_.IsLabel(field.label[0]))
        continue;
      return Invalid(Quoted(absl::StrJoin(field.label, " ")),
                     " may stand in the place of a number. If it is a label, ",
                     AdviseSelector({&field, 1}), ", and count its field from there");
    }
    return std::vector{picked.back()};
  }

  void ReadSelected(int sensor, Fields whole) {
    const SensorConfig& config = sensors_[sensor];
    if (HasSelector(config)) {
      if (!Selects(sensor, whole)) return;
      // A lone "nan" is for every sensor of its board, and for no other.
      if (whole.size() == 1 && whole[0].label.empty() && !whole[0].number && !IsOwnBoard(sensor))
        return;
    } else if (std::none_of(whole.begin(), whole.end(), [&](const Field& field) {
                 return NamedValue(field.label) == sensor;
               })) {
      return;
    }
    const Selector selector{HasSelector(config) ? config.label : config.name, config.field,
                            &vocabulary_};
    const absl::StatusOr<std::vector<Field>> picked = Pick(selector, whole);
    if (!picked.ok()) {
      // A board may give each label a line of its own, but a position is in every line.
      if (!absl::IsNotFound(picked.status()) && (IsOwnBoard(sensor) || config.label.empty())) {
        results_.found.push_back({sensor, picked.status()});
      } else if (IsOwnBoard(sensor) || recipients_.distances().empty()) {
        results_.missed.push_back({sensor, picked.status()});
      }
      return;
    }
    // "t 21; t 22" is one reading after another.
    for (Fields rest = *picked; !rest.empty();) {
      const auto next = std::find_if(rest.begin(), rest.end(), [&](const Field& field) {
        return !field.label.empty() && field.clause != rest[0].clause;
      });
      results_.found.push_back(ValueOfFields(recipients_, sensor, {rest.begin(), next}));
      rest = {next, rest.end()};
    }
  }

  void ReadNameless(const absl::StatusOr<std::vector<Field>>& split) {
    const std::optional<int> sensor = recipients_.SoleValue();
    if (!sensor) {
      if (results_.missed.empty()) ExplainNoOwner(split);
      return;
    }
    const SensorConfig& config = sensors_[*sensor];
    const string_view bare = absl::StripAsciiWhitespace(line_);
    const Fields fields = split.ok() ? Fields(*split) : Fields();
    const bool unlabelled = !fields.empty() && fields[0].label.empty();
    // A label may be left out of a message that says whom it is for.
    const bool stands_in =
        recipients_.origin().IsAddressed() && config.field == 0 && unlabelled && fields.size() == 1;
    if (HasSelector(config) && !stands_in) {
      if (!split.ok()) results_.missed.push_back({sensor, split.status()});
    } else if (IsOneWord(config, bare)) {
      results_.found.push_back(ValueOfText(recipients_, *sensor, bare));
    } else if (!split.ok()) {
      const bool is_switch = config.kind == SensorSpec::kSwitch;
      results_.missed.push_back(
          {sensor, is_switch ? Invalid("it says neither on nor off") : split.status()});
    } else if (unlabelled || IsPlainLabel(fields[0].label)) {
      results_.found.push_back(ValueOfFields(recipients_, *sensor, fields));
    } else {
      results_.missed.push_back(
          {sensor, Invalid("it does not name ", config.name, ". If the reading is there, ",
                           AdviseSelector(fields))});
    }
  }

  // A switch's word may be anything, such as "1_single".
  static bool IsOneWord(const SensorConfig& sensor, string_view text) {
    if (MeansNoValue(text)) return true;
    if (!StartsWithNumber(text) && UsualSwitchWordAt(text).size() == text.size()) return true;
    return sensor.kind == SensorSpec::kSwitch && !HasAny(text, " \t,;:=|\"!");
  }

  static bool IsPlainLabel(std::span<const std::string> label) {
    return label.size() == 1 && IsOneOf(label[0], {"value", "state", "reading"});
  }

  void ExplainNoOwner(const absl::StatusOr<std::vector<Field>>& fields) {
    if (!recipients_.HasTies() && !recipients_.distances().empty()) return;
    if (recipients_.HasTies() && recipients_.tied_values().empty()) return;
    absl::Status why = fields.ok() ? recipients_.NamelessOwner().status() : fields.status();
    if (fields.ok() && !fields->front().label.empty()) {
      const absl::Status unknown = FindNamed("sensor", fields->front().label[0], sensors_).status();
      why = Invalid(unknown.ok() ? "more words follow the sensor's name" : unknown.message(),
                    ". Or else ", AdviseSelector(*fields));
    }
    if (!why.ok()) results_.missed.push_back(recipients_.Refuse(why));
  }

  const Recipients& recipients_;
  const std::span<const SensorConfig> sensors_;
  const string_view line_;
  const Vocabulary vocabulary_;
  ValuesOfLine results_;
};

}  // namespace

ValuesOfLine ReadValuesOfLine(const Recipients& recipients, string_view line) {
  return ValueLine(recipients, line).Run();
}

}  // namespace temblor::gateway
