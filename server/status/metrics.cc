#include "server/status/metrics.h"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <fstream>
#include <map>
#include <set>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <unistd.h>

#include "base/sensor_config.h"
#include "engine/core/names.h"
#include "proto/part_values.h"
#include "server/status/alarm.h"
#include "server/status/node_registry.h"

namespace temblor::server {
namespace {

using Labels = std::vector<std::pair<const char*, std::string>>;

// Gathers samples in any order. A name that ends in _total is a counter.
class Exposition {
 public:
  void Add(const std::string& name, const char* help, double value, const Labels& labels = {}) {
    Family& family = families_[name];
    family.help = help;
    const std::string key = absl::StrJoin(labels, ",", [](std::string* out, const auto& label) {
      const std::string text =
          absl::StrReplaceAll(label.second, {{"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}});
      absl::StrAppend(out, label.first, "=\"", text, "\"");
    });
    // Prometheus refuses a series that comes twice, as from two nodes of one name.
    family.samples.emplace(key.empty() ? "" : "{" + key + "}", value);
  }

  // One series for each value of an enumeration, of which one is 1.
  void AddState(const std::string& name, const char* help,
                const google::protobuf::EnumDescriptor& states, int state, Labels labels) {
    labels.emplace_back("state", "");
    for (int i = 0; i < states.value_count(); ++i) {
      if (absl::EndsWith(states.value(i)->name(), "UNSPECIFIED")) continue;
      labels.back().second = absl::AsciiStrToLower(states.value(i)->name());
      Add(name, help, states.value(i)->number() == state, labels);
    }
  }

  std::string Text() const {
    std::string text;
    for (const auto& [name, family] : families_) {
      absl::StrAppend(&text, "# HELP ", name, " ", family.help, "\n# TYPE ", name,
                      absl::EndsWith(name, "_total") ? " counter\n" : " gauge\n");
      for (const auto& [labels, value] : family.samples) {
        absl::StrAppend(&text, name, labels, " ",
                        std::isfinite(value) ? FormatNumber(value) : "NaN", "\n");
      }
    }
    return text;
  }

 private:
  struct Family {
    const char* help = "";
    std::map<std::string, double> samples;
  };
  std::map<std::string, Family> families_;
};

void AddRooms(const v1::Status& status, const Scene& scene, Exposition& metrics) {
  for (const auto& level : status.room_levels()) {
    metrics.Add("temblor_room_level", "The peak of the room's loudest speaker, from 0 to 1.",
                level.second, {{"room", level.first}});
  }
  for (const v1::PartState& room : status.rooms()) {
    const auto add = [&](const char* parameter, const char* name, const char* help) {
      metrics.Add(name, help, ValueOf(room, parameter), {{"room", room.name()}});
    };
    add("mute", "temblor_room_muted", "Whether the room is muted.");
    add("open", "temblor_room_open", "Whether the room is open.");
    add("volume_db", "temblor_room_volume_db", "The room's volume.");
  }
  const std::set<std::string> unplayed(status.unplayed_groups().begin(),
                                       status.unplayed_groups().end());
  for (const GroupSpec& group : scene.groups) {
    metrics.Add("temblor_group_played", "Whether nodes play every speaker of the group.",
                !unplayed.contains(group.name),
                {{"room", scene.rooms[group.room].name}, {"group", group.name}});
  }
}

void AddNode(const v1::NodeStatus& node, Exposition& metrics) {
  const Labels labels = {{"node", node.name()}, {"group", node.group()}};
  const auto add = [&](const char* name, const char* help, double value) {
    metrics.Add(absl::StrCat("temblor_node_", name), help, value, labels);
  };
  add("up", "Whether the node is connected and reporting.", IsReporting(node));
  if (!IsReporting(node)) return;
  const v1::NodeReport& report = node.report();
  const auto& levels = report.levels();
  metrics.AddState("temblor_node_state", "What the node is doing.",
                   *v1::NodeReport::State_descriptor(), report.state(), labels);
  add("sync_error_seconds", "How far its sound may be from the timeline.",
      report.sync_error_us() / 1e6);
  add("drift_ppm", "How much faster its sound card runs than the server.", report.drift_ppm());
  add("lead_seconds", "How far blocks are ahead of its speakers.", report.lead_ms() / 1e3);
  add("round_trip_seconds", "To the server and back.", report.round_trip_us() / 1e6);
  add("render_load", "The share of real time spent on rendering.", report.render_load());
  add("level", "The peak of its loudest speaker, from 0 to 1.",
      levels.empty() ? 0 : *std::max_element(levels.begin(), levels.end()));
  add("voices_shed", "Voices left out to keep up.", report.voices_shed());
  add("underruns_total", "Times that its device ran out of sound.", report.underruns());
  add("state_mismatches_total", "Times that its state differed from the server's.",
      report.state_mismatches());
}

bool CountsVisitors(const Scene& scene, const std::string& sensor) {
  const absl::StatusOr<int> index = scene.FindSensor(sensor);
  return index.ok() &&
         ReadSensorConfig(scene.sensors[*index]).value_or(SensorConfig()).counts_visitors;
}

void AddSensor(const v1::SensorHealth& sensor, const Scene& scene, Exposition& metrics) {
  const Labels labels = {{"sensor", sensor.sensor()}};
  const auto add = [&](const char* name, const char* help, double value) {
    metrics.Add(absl::StrCat("temblor_sensor_", name), help, value, labels);
  };
  metrics.AddState("temblor_sensor_state", "How the sensor is doing.",
                   *v1::SensorHealth::State_descriptor(), sensor.state(), labels);
  if (sensor.has_value()) add("value", "Its last reading.", sensor.value());
  if (sensor.state() != v1::SensorHealth::UNHEARD) {
    add("age_seconds", "Since it was last heard.", sensor.age_ms() / 1e3);
  }
  add("readings_total", "Readings taken.", sensor.readings());
  add("events_total", "Times that it fired.", sensor.events());
  if (CountsVisitors(scene, sensor.sensor()))
    add("visitors_total", "Visitors that it counted.", sensor.visits());
  add("dropped_total", "Messages that were ignored.", sensor.dropped());
}

void AddProcess(Exposition& metrics) {
  metrics.Add("process_cpu_seconds_total", "Processor time used.",
              static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  int64_t mapped = 0;
  int64_t resident = 0;
  if (std::ifstream("/proc/self/statm") >> mapped >> resident) {
    metrics.Add("process_resident_memory_bytes", "Memory in use.", resident * getpagesize());
  }
}

}  // namespace

std::string FormatMetrics(const v1::Status& status, const Scene& scene) {
  Exposition metrics;
  metrics.Add("temblor_info", "The program's version and the scene's title.", 1,
              {{"version", status.version()}, {"title", status.title()}});
  metrics.Add("temblor_session", "The session that the rooms hear.", status.session().id());
  metrics.Add("temblor_replay", "Whether the rooms hear a replay.", status.session().replay());
  metrics.Add("temblor_timeline_seconds", "The place in the session that is sounding.",
              static_cast<double>(status.tick()) / kTickRate);
  metrics.Add("temblor_alarms", "How many alarms are raised.", status.alarms_size());
  for (const auto& [kind, subject] : KeysOfAll(status.alarms())) {
    metrics.Add("temblor_alarm", "An alarm that is raised, or an effect of one.", 1,
                {{"kind", kind}, {"subject", subject}});
  }
  for (const v1::PartState& instrument : status.instruments()) {
    metrics.Add("temblor_combination", "The instrument's combination, from 0.",
                instrument.combination(), {{"instrument", instrument.name()}});
  }
  if (status.has_log()) {
    const v1::LogStatus& log = status.log();
    metrics.Add("temblor_log_writing", "Whether the log is being written.", log.writing());
    metrics.Add("temblor_log_size_bytes", "The size of the log.", log.size_bytes());
    metrics.Add("temblor_log_free_bytes", "Free space on the log's disk.", log.free_bytes());
  }
  AddRooms(status, scene, metrics);
  for (const v1::NodeStatus& node : status.nodes()) AddNode(node, metrics);
  for (const v1::SensorHealth& sensor : status.sensors()) AddSensor(sensor, scene, metrics);
  AddProcess(metrics);
  return metrics.Text();
}

}  // namespace temblor::server
