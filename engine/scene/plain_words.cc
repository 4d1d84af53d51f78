#include "engine/scene/plain_words.h"

#include <array>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/scene/resolve.h"

namespace temblor {
namespace {

std::string WithAnd(std::vector<std::string> items) {
  if (items.size() < 2) return absl::StrJoin(items, "");
  const std::string last = std::move(items.back());
  items.pop_back();
  return absl::StrCat(absl::StrJoin(items, ", "), " and ", last);
}

// On both clocks, so that 5:30 for half past five in the afternoon shows as the slip that it is.
std::string SayTimeOfDay(std::chrono::minutes time) {
  const auto hour = static_cast<int>(time.count() / 60 % 24);
  const auto minute = static_cast<int>(time.count() % 60);
  std::string spoken = absl::StrCat((hour + 11) % 12 + 1);
  if (minute != 0) absl::StrAppendFormat(&spoken, ":%02d", minute);
  spoken += hour < 4 || hour >= 22 ? " at night"
            : hour < 12            ? " in the morning"
            : hour < 17            ? " in the afternoon"
                                   : " in the evening";
  if (minute == 0 && hour % 12 == 0) spoken = hour == 0 ? "midnight" : "noon";
  return absl::StrFormat("%02d:%02d (%s)", hour, minute, spoken);
}

std::string SayWeekdays(std::bitset<7> weekdays) {
  static constexpr std::array kDays = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday"};
  if (weekdays.all()) return "every day";
  std::vector<std::string> runs;
  for (size_t first = 0; first < kDays.size(); ++first) {
    if (!weekdays[first]) continue;
    size_t last = first;
    while (last + 1 < kDays.size() && weekdays[last + 1]) ++last;
    if (last < first + 2) last = first;
    runs.push_back(last == first ? kDays[first] : absl::StrCat(kDays[first], " to ", kDays[last]));
    first = last;
  }
  return WithAnd(runs);
}

std::string SayDate(const HoursSpec::Date& date) {
  static constexpr std::array kMonths = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
  return absl::StrCat(date.day, " ", kMonths[date.month - 1],
                      date.year ? absl::StrCat(" ", *date.year) : "");
}

std::string SaySetting(const Scene& scene, const Input& input) {
  if (input.kind == Input::Kind::kCombination)
    return absl::StrCat(input.target, ".combination=", input.values[0]);
  const Resolved found = *Resolve(scene, input);
  const Parameter& parameter = scene.part(found.target).model->parameters[found.row];
  std::string value = input.kind == Input::Kind::kCycle ? "cycle" : "default";
  if (input.kind == Input::Kind::kSet) value = parameter.Format(input.values[0]);
  if (input.kind == Input::Kind::kSetList)
    value = absl::StrCat("[", Counted(input.values.size(), "value"), "]");
  return absl::StrCat(input.Address(), "=", value);
}

}  // namespace

std::string SayWhen(const Scene& scene, const CueSpec& cue) {
  const std::string wait = cue.wait > Ticks(0) ? FormatDuration(cue.wait) + " after " : "";
  std::vector<std::string> ways;
  if (cue.at) {
    ways.push_back(*cue.at == Ticks(0) ? "as the piece starts"
                                       : absl::StrCat(FormatDuration(*cue.at), " into the piece"));
  }
  if (cue.clock)
    ways.push_back(SayWeekdays(cue.clock->weekdays) + " at " + SayTimeOfDay(cue.clock->time));
  if (cue.on) ways.push_back((cue.after || wait.empty() ? "on " : wait) + cue.on->address);
  if (cue.after) ways.push_back((wait.empty() ? "with " : wait) + scene.cues[*cue.after].name);
  return ways.empty() ? "by hand" : WithAnd(ways);
}

std::string SayWhat(const Scene& scene, const CueSpec& cue) {
  const size_t recalled =
      cue.preset.empty()
          ? 0
          : scene.presets[*FindNamed("preset", cue.preset, scene.presets)].inputs.size();
  std::vector<std::string> settings;
  std::vector<std::string> actions;
  for (const Input& input : std::span(cue.inputs).subspan(recalled)) {
    if (input.is_setting()) {
      settings.push_back(SaySetting(scene, input));
    } else {
      actions.push_back(input.kind == Input::Kind::kNext ? input.target + ".next"
                                                         : input.Address());
      for (const double number : input.values) absl::StrAppend(&actions.back(), " ", number);
    }
  }
  std::vector<std::string> deeds;
  if (!cue.preset.empty()) deeds.push_back("recalls " + cue.preset);
  if (!settings.empty()) deeds.push_back("sets " + absl::StrJoin(settings, ", "));
  if (cue.fade.length > Ticks(0)) {
    absl::StrAppend(&deeds.back(), " over ", FormatDuration(cue.fade.length));
    if (cue.fade.curve != Curve::kLinear)
      absl::StrAppend(&deeds.back(), " (", NameOf(cue.fade.curve), ")");
  }
  if (!actions.empty()) deeds.push_back("does " + absl::StrJoin(actions, ", "));
  return deeds.empty() ? "only starts the cues after it" : WithAnd(deeds);
}

std::string SayPeriod(const HoursSpec::Period& period) {
  std::string days = SayWeekdays(period.weekdays);
  if (!period.dates.empty())
    days = absl::StrCat(period.weekdays.all() ? "on " : days + " of ", SayDates(period.dates));
  return absl::StrCat(days, " from ", SayTimeOfDay(period.from), " to ", SayTimeOfDay(period.to),
                      period.to > std::chrono::days(1) ? " of the next day" : "", ", for ",
                      FormatDuration(period.to - period.from));
}

std::string SayDates(const std::vector<HoursSpec::Dates>& dates) {
  std::vector<std::string> spans;
  for (const auto& [first, last] : dates) {
    const std::string from = SayDate(first);
    spans.push_back(from == SayDate(last) ? from : absl::StrCat(from, " to ", SayDate(last)));
  }
  return WithAnd(spans);
}

}  // namespace temblor
