#include <iostream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <nlohmann/json.hpp>

#include "clients/cli/options.h"
#include "clients/cli/table.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/model/chart.h"
#include "engine/scene/plain_words.h"

namespace temblor::cli {
namespace {

// One thing in a scene, for a person and for a program.
struct SceneEntry {
  std::string kind;
  std::string name;
  std::string description;
  nlohmann::ordered_json facts = nlohmann::ordered_json::object();
};

SceneEntry EntryOf(const Scene& scene, const InstrumentSpec& instrument) {
  std::vector<std::string> rooms;
  rooms.reserve(instrument.rooms.size());
  for (const int room : instrument.rooms) rooms.push_back(scene.rooms[room].name);
  std::vector<std::string> pinned;
  for (const Cycle& cycle : instrument.cycles) {
    if (instrument.parameters.at(cycle.row).pinned()) {
      pinned.push_back(instrument.model->parameters[cycle.row].name);
    }
  }
  const int combinations = CombinationCount(instrument.cycles);
  std::string description =
      absl::StrCat(instrument.model->name, " in ", absl::StrJoin(rooms, ", "));
  if (combinations > 1) absl::StrAppend(&description, "; ", combinations, " combinations");
  if (!pinned.empty()) absl::StrAppend(&description, "; pinned: ", absl::StrJoin(pinned, ", "));
  SceneEntry entry{"instrument",
                   instrument.name,
                   description,
                   {{"model", instrument.model->name},
                    {"rooms", rooms},
                    {"combinations", combinations},
                    {"pinned", pinned}}};
  if (const Chart* chart = instrument.model->chart.get()) {
    const std::vector<std::string> columns = NamesOf(chart->columns);
    entry.description =
        absl::StrCat("table of ", Counted(chart->rows, "row"), ": ", absl::StrJoin(columns, ", "));
    entry.facts.update({{"rows", chart->rows},
                        {"columns", columns},
                        {"notes", instrument.model->notes},
                        {"warnings", instrument.model->warnings}});
  }
  return entry;
}

SceneEntry EntryOf(const RoomSpec& room) {
  const int panned = room.Count(Speaker::Role::kPanned);
  const int subwoofers = room.Count(Speaker::Role::kSubwoofer);
  const int direct = room.Count(Speaker::Role::kDirect);
  std::string description = room.panning == RoomSpec::Panning::kRing
                                ? absl::StrCat("a ring of ", panned)
                                : absl::StrCat(Counted(panned, "speaker"), " under ",
                                               absl::AsciiStrToUpper(room.panning_name()));
  absl::StrAppend(&description, " and ", Counted(subwoofers, "subwoofer"));
  if (subwoofers > 0 && room.crossover_hz)
    absl::StrAppend(&description, " below ", *room.crossover_hz, " Hz");
  if (direct > 0) absl::StrAppend(&description, "; ", Counted(direct, "silent direct output"));
  return {"room",
          room.name,
          description,
          {{"ring", panned},
           {"subwoofers", subwoofers},
           {"direct", direct},
           {"panning", room.panning_name()},
           {"notes", room.notes}}};
}

SceneEntry EntryOf(const Scene& scene, const GroupSpec& group) {
  const RoomSpec& room = scene.rooms[group.room];
  std::vector<int> speakers = group.speakers;
  Layout members;
  for (int& speaker : speakers) {
    members.push_back(room.layout[speaker - room.first_speaker]);
    speaker = members.back().output;
  }
  return {"group",
          group.name,
          absl::StrCat("speakers ", ListOutputs(members), " of ", room.name),
          {{"room", room.name}, {"speakers", speakers}}};
}

std::vector<SceneEntry> EntriesOf(const Scene& scene) {
  std::vector<SceneEntry> entries;
  entries.reserve(scene.parts());
  for (const RoomSpec& room : scene.rooms) entries.push_back(EntryOf(room));
  for (const GroupSpec& group : scene.groups) entries.push_back(EntryOf(scene, group));
  for (const InstrumentSpec& instrument : scene.instruments)
    entries.push_back(EntryOf(scene, instrument));
  for (const SensorSpec& sensor : scene.sensors) entries.push_back({"sensor", sensor.name});
  for (const RouteSpec& route : scene.routes) {
    std::string words = "to " + route.to_address;
    if (route.to == RouteSpec::To::kParameter) {
      absl::StrAppend(&words, ": ", route.in_low, " to ", route.in_high, " gives ", route.out_low,
                      " to ", route.out_high);
    }
    entries.push_back({"route", route.from_address, words, {{"to", route.to_address}}});
  }
  for (const PresetSpec& preset : scene.presets) entries.push_back({"preset", preset.name});
  for (const CueSpec& cue : scene.cues) {
    const std::string when = SayWhen(scene, cue);
    const std::string what = SayWhat(scene, cue);
    entries.push_back(
        {"cue", cue.name, absl::StrCat(when, ": ", what), {{"when", when}, {"what", what}}});
  }
  return entries;
}

// The loop and the opening hours, a sentence each.
std::vector<std::string> SayTimes(const Scene& scene) {
  std::vector<std::string> lines;
  if (scene.loop) lines.push_back("Piece time starts again every " + FormatDuration(*scene.loop));
  const HoursSpec& hours = scene.hours;
  for (int room = 0; room < std::ssize(scene.rooms) && !hours.periods.empty(); ++room) {
    const std::string& name = scene.rooms[room].name;
    if (!hours.Names(room)) lines.push_back(name + " is always open");
    for (const HoursSpec::Period& period : hours.periods) {
      if (std::ranges::count(period.rooms, room) > 0)
        lines.push_back(absl::StrCat(name, " is open ", SayPeriod(period)));
    }
  }
  if (!hours.closed.empty()) lines.push_back("Closed on " + SayDates(hours.closed));
  if (!hours.periods.empty() || scene.HasClockCues()) {
    lines.push_back("Times of day are those of " +
                    (hours.time_zone.empty() ? "the server's time zone" : hours.time_zone));
  }
  return lines;
}

struct CheckCommand {
  SceneOptions scene;
  bool json = false;

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const auto loaded, scene.LoadForServing());
    nlohmann::ordered_json report = {{"title", loaded->title}, {"speakers", loaded->speakers()}};
    for (const char* list :
         {"rooms", "groups", "instruments", "sensors", "routes", "presets", "cues"}) {
      report[list] = nlohmann::ordered_json::array();
    }
    std::vector<std::vector<std::string>> rows;
    for (const SceneEntry& entry : EntriesOf(*loaded)) {
      rows.push_back({"  " + entry.kind, entry.name, entry.description});
      nlohmann::ordered_json& item = report[entry.kind + "s"].emplace_back();
      item[entry.kind == "route" ? "from" : "name"] = entry.name;
      item.update(entry.facts);
    }
    report["times"] = SayTimes(*loaded);
    if (json) {
      std::cout << report.dump(2) << '\n';
    } else {
      std::cout << Quoted(loaded->title) << " is a valid scene.\n";
      PrintTable(rows);
      for (const std::string& line : SayTimes(*loaded)) std::cout << line << ".\n";
      for (const RoomSpec& room : loaded->rooms) {
        for (const std::string& note : room.notes) std::cout << room.name << ": " << note << '\n';
      }
      for (const InstrumentSpec& instrument : loaded->instruments) {
        for (const std::string& note : instrument.model->notes)
          std::cout << instrument.name << ": " << note << '\n';
      }
    }
    return absl::OkStatus();
  }
};

void DefineCheck(Command& command) {
  auto& check = command.Keep<CheckCommand>();
  check.scene.AddTo(command);
  AddJsonOption(command, check.json);
  command.Example("temblor check hall.toml", "Find a mistake, or see what the scene holds")
      .Run([&check] { return check.Run(); });
}

const Registration kCheckCommand(Registration::Group::kSetUp, "check",
                                 "Validate a scene and summarise it", DefineCheck);

}  // namespace
}  // namespace temblor::cli
