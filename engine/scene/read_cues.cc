#include <algorithm>
#include <map>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/part_settings.h"
#include "engine/scene/readers.h"
#include "engine/scene/sources.h"

namespace temblor {
namespace {

constexpr size_t kMaxActions = 64;
constexpr int kMostCopies = 1'000'000;

absl::StatusOr<CueSpec::Pulse> FindPulse(const Scene& scene, const std::string& text) {
  const bool is_sensor = !absl::StrContains(text, '.');
  ASSIGN_OR_RETURN(const FoundSource found, FindSource(scene, is_sensor ? text + ".event" : text));
  CueSpec::Pulse pulse{text, found.source};
  if (!found.shape.pulse) {
    return Invalid(text, " is a level, and a cue needs an event. An instrument of equations makes ",
                   "one of it, as in: when high: ", text, " > 0.5");
  }
  if (found.source.kind == SourceRef::Kind::kOutput) {
    ASSIGN_OR_RETURN(const Address address, ParseAddress(text));
    ASSIGN_OR_RETURN(pulse.item,
                     ResolveIndex(address.index, found.shape.indexed ? kMostCopies : 0));
    return pulse;
  }
  const SensorSpec& sensor = scene.sensors[found.source.owner];
  if (sensor.has_events()) return pulse;
  return Invalid("a sensor of kind ", Quoted(sensor.kind), " has no events. An instrument of ",
                 "equations makes one of its readings, as in: when high: ", sensor.name, " > 0.5");
}

void ReadTrigger(const Scene& scene, TableReader& reader, CueSpec& cue) {
  std::vector<std::string> given;
  for (const char* key : {"at_s", "clock", "on"}) {
    if (reader.Take(key) != nullptr) given.emplace_back(key);
  }
  if (given.size() > 1) {
    reader.Fail(given[1], absl::StrCat("this cue has ", given[0],
                                       " already; write a second cue, with the same preset"));
  }
  cue.at = ReadDuration(reader, "at_s");
  if (cue.at && scene.loop && *cue.at >= *scene.loop) {
    reader.Fail("at_s", absl::StrCat("would never come, since loop_s starts the piece again at ",
                                     FormatDuration(*scene.loop)));
  }
  if (const std::optional<std::chrono::minutes> time = ReadTimeOfDay(reader, "clock")) {
    if (*time == std::chrono::days(1)) reader.Fail("clock", "a day starts at \"00:00\"");
    cue.clock = {*time, ReadWeekdays(reader)};
  } else if (reader.Take("days") != nullptr) {
    reader.Fail("days", "goes with clock, such as clock = \"17:30\"");
  }
  if (reader.Take("on") != nullptr) {
    const absl::StatusOr<CueSpec::Pulse> pulse = FindPulse(scene, reader.Text("on"));
    if (!pulse.ok()) reader.Fail("on", pulse.status().message());
    cue.on = pulse.value_or(CueSpec::Pulse());
  }
  const bool follows = reader.Take("after") != nullptr;
  const std::optional<Ticks> wait = ReadDuration(reader, "wait_s");
  if (wait && !follows && !cue.on) reader.Fail("wait_s", "goes with after, or with on");
  cue.wait = wait.value_or(Ticks(0));
}

// "web.drag[3] 0.5", as `temblor act` takes it, or "sand.next".
absl::StatusOr<Input> ParseAction(const Scene& scene, const Setting& item) {
  const std::vector<string_view> words =
      absl::StrSplit(item.text, absl::ByAnyChar(" \t"), absl::SkipEmpty());
  if (words.empty()) return Invalid("must be an action in quotes, such as \"web.kick\"");
  std::vector<double> arguments;
  for (const string_view word : std::span(words).subspan(1)) {
    if (!absl::SimpleAtod(word, &arguments.emplace_back()))
      return Invalid(Quoted(word), " is not a number; several actions are a list of texts");
  }
  ASSIGN_OR_RETURN(const Address address, ParseAddress(words[0]));
  if (!SameName(address.name, "next") || address.index || !arguments.empty())
    return ActionInput(scene, words[0], arguments);
  ASSIGN_OR_RETURN(const int index, FindNamed("instrument", address.target, scene.instruments));
  const InstrumentSpec& instrument = scene.instruments[index];
  if (instrument.cycles.empty()) return Invalid(instrument.name, " has no combinations");
  return Input{Input::Kind::kNext, instrument.name};
}

void ReadFade(const Scene& scene, TableReader& reader, CueSpec& cue) {
  const std::optional<Ticks> length = ReadDuration(reader, "fade_s");
  cue.fade = {length.value_or(Ticks(0)),
              static_cast<Curve>(reader.Choice("curve", 0, CurveNames()))};
  if (!length && reader.Take("curve") != nullptr) reader.Fail("curve", "goes with fade_s");
  if (length && cue.inputs.empty()) reader.Fail("fade_s", "needs a set or a preset to fade to");
  if (cue.fade.length == Ticks(0)) return;
  for (Input& input : cue.inputs) {
    input.fade = cue.fade;
    if (const absl::Status fits = Resolve(scene, input).status(); !fits.ok())
      reader.Fail("curve", fits.message());
  }
}

void ReadEffects(const Scene& scene, TableReader& reader, CueSpec& cue) {
  if (reader.Take("preset") != nullptr) {
    const absl::StatusOr<int> preset = FindNamed("preset", reader.Text("preset"), scene.presets);
    if (preset.ok()) {
      cue.preset = scene.presets[*preset].name;
      cue.inputs = scene.presets[*preset].inputs;
    } else {
      reader.Fail("preset", absl::StrCat(preset.status().message(),
                                         ". A cue can only use a [[preset]] of the scene"));
    }
  }
  if (const Setting* set = reader.Take("set"))
    reader.Fail(ReadAssignments(*set, scene, cue.inputs));
  ReadFade(scene, reader, cue);
  for (const Setting& item : reader.List("act", kMaxActions)) {
    const absl::StatusOr<Input> action = ParseAction(scene, item);
    action.ok() ? cue.inputs.push_back(*action)
                : reader.Fail(item.Error(action.status().message()));
  }
}

absl::Status ReadCue(const Setting& table, Scene& scene) {
  TableReader reader(table);
  CueSpec cue{.name = reader.Name("name", absl::StrCat("cue", scene.cues.size() + 1)),
              .location = table.location};
  const auto is_namesake = [&](const CueSpec& other) { return SameName(other.name, cue.name); };
  if (std::ranges::any_of(scene.cues, is_namesake))
    reader.Fail("name", "another cue is called " + Quoted(cue.name));
  ReadTrigger(scene, reader, cue);
  ReadEffects(scene, reader, cue);
  reader.Text("after");
  scene.cues.push_back(std::move(cue));
  return reader.Finish();
}

// The cues of the circle that this one is in, each after the one before, or none.
std::vector<int> CircleOf(const Scene& scene, int cue) {
  std::vector<int> circle;
  for (auto each = scene.cues[cue].after; each && circle.size() < scene.cues.size();
       each = scene.cues[*each].after) {
    circle.push_back(*each);
    if (*each == cue) return {circle.rbegin(), circle.rend()};
  }
  return {};
}

absl::Status CheckFollowing(const Setting& table, int index, const Scene& scene) {
  const CueSpec& cue = scene.cues[index];
  const auto follows_it = [&](const CueSpec& other) { return other.after == index; };
  if (cue.inputs.empty() && std::ranges::none_of(scene.cues, follows_it))
    return table.Error(absl::StrCat(cue.name, " does nothing; give it a preset, a set or an act"));
  if (!cue.after) return absl::OkStatus();
  const Setting& after = *table.Find("after");
  const std::vector<int> circle = CircleOf(scene, index);
  if (circle.empty()) {
    if (!cue.at && !cue.clock && !cue.on) return absl::OkStatus();
    return after.Error(
        "only a cue in a circle has both this and at_s, clock or on; the time since the other cue "
        "is wait_s");
  }
  std::vector<std::string> names;
  for (const int each : circle) {
    if (scene.cues[each].wait > Ticks(0)) return absl::OkStatus();
    names.push_back(scene.cues[each].name);
  }
  return after.Error(absl::StrCat(absl::StrJoin(names, ", then "), ", then ", cue.name,
                                  " again is a circle with no wait; give one of them a wait_s"));
}

std::optional<Conflict> ApplyCue(const Scene& scene, const CueSpec& cue,
                                 std::map<int, PartSettings>& parts) {
  std::map<int, std::vector<int>> rows;
  for (const Input& input : cue.inputs) {
    if (!input.is_setting()) continue;
    const Resolved found = *Resolve(scene, input);
    parts.try_emplace(found.target, scene.part(found.target)).first->second.Apply(input, found);
    if (input.kind != Input::Kind::kCombination) rows[found.target].push_back(found.row);
  }
  for (const auto& [part, changed] : rows) {
    std::optional<Conflict> conflict = parts.at(part).FindConflict(changed);
    if (conflict) return {{scene.part(part).name + "." + conflict->parameter, conflict->reason}};
  }
  return std::nullopt;
}

// Cues come in any order, so one is refused only if it fits neither the scene as it starts nor what
// the cues above it leave.
absl::Status CheckConflicts(std::span<const Setting> tables, const Scene& scene) {
  std::map<int, PartSettings> in_turn;
  for (size_t index = 0; index < tables.size(); ++index) {
    std::map<int, PartSettings> alone;
    const std::optional<Conflict> conflict = ApplyCue(scene, scene.cues[index], in_turn);
    if (!conflict || !ApplyCue(scene, scene.cues[index], alone)) continue;
    const Setting* set = tables[index].Find("set");
    return (set != nullptr ? set : tables[index].Find("preset"))
        ->Error(absl::StrCat(conflict->parameter, ": ", conflict->reason));
  }
  return absl::OkStatus();
}

void NoteCuesByClock(Scene& scene) {
  for (CueSpec& cue : scene.cues) {
    const CueSpec* leader = &cue;
    for (size_t steps = 0; !leader->clock && leader->after && steps < scene.cues.size(); ++steps)
      leader = &scene.cues[*leader->after];
    cue.by_clock = leader->clock.has_value();
    for (Input& input : cue.inputs) input.fade.by_clock = cue.by_clock && input.fades();
  }
}

void NoteCuedRows(Scene& scene) {
  for (const CueSpec& cue : scene.cues) {
    for (const Input& input : cue.inputs) {
      if (!input.is_setting() || input.kind == Input::Kind::kCombination) continue;
      const Resolved found = *Resolve(scene, input);
      scene.part(found.target).cued.insert(found.row);
    }
  }
}

}  // namespace

std::optional<Ticks> ReadDuration(TableReader& reader, const std::string& key) {
  if (reader.Take(key) == nullptr) return std::nullopt;
  return NearestTicks(
      reader.Read({.name = key, .unit = "s", .max = SecondsIn(kLongestDuration)}).number);
}

absl::Status ReadCues(std::span<const Setting> tables, Scene& scene) {
  for (const Setting& table : tables) RETURN_IF_ERROR(ReadCue(table, scene));
  for (size_t index = 0; index < tables.size(); ++index) {
    const Setting* after = tables[index].Find("after");
    if (after == nullptr) continue;
    const absl::StatusOr<int> leader = FindNamed("cue", after->text, scene.cues);
    if (!leader.ok()) return after->Error(leader.status().message());
    scene.cues[index].after = *leader;
  }
  for (int index = 0; index < std::ssize(tables); ++index) {
    RETURN_IF_ERROR(CheckFollowing(tables[index], index, scene));
    if (const std::vector<int> circle = CircleOf(scene, index); !circle.empty())
      scene.cues[index].circle = std::ranges::min(circle);
  }
  NoteCuesByClock(scene);
  NoteCuedRows(scene);
  return CheckConflicts(tables, scene);
}

}  // namespace temblor
