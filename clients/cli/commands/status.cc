#include <cmath>
#include <iostream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include "base/printable.h"
#include "base/span_in_words.h"
#include "clients/cli/remote.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "proto/part_values.h"
#include "sensor-gateway/monitor.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {
namespace {

// Longer than most rests in a piece.
constexpr std::chrono::seconds kNotableSilence{15};

using StatusRows = std::vector<std::vector<std::string>>;

std::string InWords(const std::string& enumerator) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(enumerator), {{"_", " "}});
}

std::string Elapsed(int64_t ms) {
  const int64_t s = ms / 1000;
  const std::string clock = absl::StrFormat("%d:%02d:%02d", s / 3600 % 24, s / 60 % 60, s % 60);
  return s < 86400 ? clock : absl::StrCat(s / 86400, " d ", clock);
}

std::string PeakInDecibels(float peak) {
  return peak > 1e-5 ? absl::StrCat(std::lround(20 * std::log10(peak))) : "-inf";
}

// Nothing if there are only the headings.
void PrintSection(const StatusRows& rows) {
  if (rows.size() < 2) return;
  std::cout << "\n";
  PrintTable(rows);
}

// As `set` takes it.
std::string ValueInWords(const v1::PartState::Parameter& parameter,
                         const v1::ModelDescription& model) {
  const double value = parameter.value();
  for (const v1::ParameterDescription& row : model.parameters()) {
    if (row.name() != parameter.name()) continue;
    if (row.type() == v1::ParameterDescription::SWITCH) return value != 0 ? "true" : "false";
    if (value >= 0 && value < row.choices_size()) return row.choices(static_cast<int>(value));
  }
  return FormatNumber(value);
}

StatusRows InstrumentRows(const v1::Status& status, const v1::SceneDescription& scene) {
  StatusRows rows = {{"INSTRUMENT", "COMBINATION", "VALUES"}};
  for (const v1::PartState& instrument : status.instruments()) {
    v1::ModelDescription model;
    for (const v1::InstrumentDescription& each : scene.instruments()) {
      if (each.name() == instrument.name()) model = each.model();
    }
    std::vector<std::string> values;
    for (const v1::PartState::Parameter& each : instrument.parameters()) {
      if (each.cycling()) values.push_back(each.name() + "=" + ValueInWords(each, model));
    }
    if (values.empty()) continue;
    rows.push_back(
        {instrument.name(), absl::StrCat(instrument.combination()), absl::StrJoin(values, " ")});
  }
  return rows;
}

// Why nothing is heard in a room, or empty.
std::string QuietState(const v1::PartState& room, const v1::Status& status) {
  const bool closed = ValueOf(room, "open") == 0;
  if (ValueOf(room, "mute") != 0) return closed ? "closed and muted" : "muted";
  if (closed) return "closed";
  const auto silent = status.room_silent_ms().find(room.name());
  if (silent == status.room_silent_ms().end() || Ticks(silent->second) < kNotableSilence) return "";
  return "silent for " + SpanInWords(Ticks(silent->second));
}

StatusRows RoomRows(const v1::Status& status) {
  StatusRows rows = {{"ROOM", "STATE", "VOLUME", "PEAK"}};
  for (const v1::PartState& room : status.rooms()) {
    const std::string quiet = QuietState(room, status);
    const auto level = status.room_levels().find(room.name());
    rows.push_back(
        {room.name(), quiet.empty() ? "open" : quiet,
         FormatNumber(ValueOf(room, "volume_db")) + " dB",
         PeakInDecibels(level == status.room_levels().end() ? 0 : level->second) + " dB"});
  }
  return rows;
}

// "1-4,7".
std::string AsRanges(const std::vector<int>& numbers) {
  std::vector<std::string> ranges;
  for (size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    ranges.push_back(absl::StrCat(numbers[first]));
    if (last > first) absl::StrAppend(&ranges.back(), "-", numbers[last]);
  }
  return absl::StrJoin(ranges, ",");
}

// A row for each room of each node.
StatusRows WiringRows(const v1::Status& status) {
  StatusRows rows = {{"NODE", "ROOM", "SPEAKERS", "OUTPUTS", "DEVICE"}};
  for (const v1::NodeStatus& node : status.nodes()) {
    const v1::NodeReport& report = node.report();
    for (auto speaker = node.speakers().begin(); speaker != node.speakers().end();) {
      const std::string& room = speaker->room();
      std::vector<int> numbers;
      std::vector<int> outputs;
      for (; speaker != node.speakers().end() && speaker->room() == room; ++speaker) {
        numbers.push_back(speaker->number());
        if (speaker->output() > 0) outputs.push_back(speaker->output());
      }
      std::string wired = outputs.empty() ? "-" : AsRanges(outputs);
      if (report.mixed_down())
        wired = "mixed to " + AsRanges({report.outputs().begin(), report.outputs().end()});
      rows.push_back({node.name(), room, AsRanges(numbers), wired, report.device()});
    }
  }
  return rows;
}

StatusRows NodeRows(const v1::Status& status) {
  StatusRows rows = {{"NODE", "GROUP", "STATE", "SYNC", "DRIFT", "LEAD", "TRIM", "LOAD",
                      "UNDERRUNS", "MISMATCHES", "PEAKS (dB)"}};
  for (const v1::NodeStatus& node : status.nodes()) {
    const v1::NodeReport& report = node.report();
    const auto peak = [](std::string* out, float level) { *out += PeakInDecibels(level); };
    rows.push_back(
        {node.name(), node.group().empty() ? "all" : node.group(),
         node.connected() ? InWords(v1::NodeReport::State_Name(report.state())) : "gone",
         absl::StrFormat("%.0f µs", report.sync_error_us()),
         absl::StrFormat("%+.1f ppm", report.drift_ppm()),
         absl::StrFormat("%.0f ms", report.lead_ms()), FormatNumber(node.trim_ms()) + " ms",
         absl::StrFormat("%.0f%%", 100 * report.render_load()), absl::StrCat(report.underruns()),
         absl::StrCat(report.state_mismatches()), absl::StrJoin(report.levels(), " ", peak)});
  }
  return rows;
}

std::string ReadingOf(const v1::SensorHealth& sensor, const v1::SceneDescription& scene) {
  if (!sensor.has_value()) return "-";
  for (const v1::SensorDescription& each : scene.sensors()) {
    if (each.name() == sensor.sensor())
      return gateway::ReadingInWords(each.kind(), each.unit(), sensor.value());
  }
  return absl::StrCat(sensor.value());
}

StatusRows SensorRows(const v1::Status& status, const v1::SceneDescription& scene) {
  StatusRows rows = {{"SENSOR", "STATE", "READING", "EVENTS", "DROPPED"}};
  for (const v1::SensorHealth& sensor : status.sensors()) {
    rows.push_back({sensor.sensor(), InWords(v1::SensorHealth::State_Name(sensor.state())),
                    ReadingOf(sensor, scene), absl::StrCat(sensor.events()),
                    absl::StrCat(sensor.dropped())});
  }
  return rows;
}

// Of a status without alarms.
std::string Verdict(const v1::Status& status) {
  std::vector<std::string> quiet = MixerStates(status);
  for (const v1::PartState& room : status.rooms()) {
    if (const std::string state = QuietState(room, status); !state.empty())
      quiet.push_back(absl::StrCat(room.name(), " is ", state));
  }
  return quiet.empty() ? "All is well." : "No alarms, but " + absl::StrJoin(quiet, ", ") + ".";
}

void PrintStatus(const v1::Status& status, const v1::SceneDescription& scene) {
  std::cout << PrintableLine(status.title()) << (status.title().empty() ? "" : ": ") << "session "
            << status.session().id() << (status.session().replay() ? ", REPLAYED" : ", live")
            << ", at " << Elapsed(status.tick()) << "\n";
  if (status.has_log()) {
    std::cout << absl::StrFormat("Log: %s, %.1f MB, with %.1f GB free\n",
                                 status.log().writing() ? "writing" : "NOT writing",
                                 status.log().size_bytes() / 1e6, status.log().free_bytes() / 1e9);
  }
  PrintSection(InstrumentRows(status, scene));
  for (const auto rows : {RoomRows, NodeRows, WiringRows}) PrintSection(rows(status));
  PrintSection(SensorRows(status, scene));
  std::cout << "\n" << (status.alarms().empty() ? Verdict(status) + "\n" : "");
  for (const v1::Alarm& alarm : status.alarms())
    std::cout << "! " << PrintableLine(alarm.message()) << "\n";
}

struct StatusCommand {
  Remote remote;
  bool check = false;

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const auto status,
                     remote.Call<v1::Status>("Control/GetStatus", v1::StatusRequest()));
    v1::SceneDescription scene;  // For the names of choices, and the sensors' units.
    if (!remote.json()) {
      ASSIGN_OR_RETURN(
          scene, remote.Call<v1::SceneDescription>("Control/Describe", v1::DescribeRequest()));
    }
    remote.json() ? remote.Report(status, "") : PrintStatus(status, scene);
    if (!check || status.alarms().empty()) return absl::OkStatus();
    return absl::UnavailableError(absl::StrCat("alarms: ", status.alarms_size()));
  }
};

void DefineStatus(Command& command) {
  auto& options = command.Keep<StatusCommand>();
  options.remote.AddTo(command);
  command.Flag("--check", options.check, "Exit with status 1 if there is any alarm")
      .Example("temblor status", "See whether every room is sounding")
      .Example("temblor status --json", "The same for a script, with every parameter")
      .Run([&options] { return options.Run(); });
}

const Registration kStatusCommand(Registration::Group::kSteer, "status",
                                  "Show a server's nodes, sensors and alarms", DefineStatus);

}  // namespace
}  // namespace temblor::cli
