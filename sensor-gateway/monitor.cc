#include "sensor-gateway/monitor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>

namespace temblor::gateway {
namespace {

constexpr int kGaugeCells = 20;

std::string ShownReading(const SensorStatus& sensor) {
  if (!sensor.value) return "-";
  if (sensor.config.is_value_or_switch())
    return ReadingInWords(sensor.config.kind, sensor.config.unit, *sensor.value);
  if (sensor.config.kind != SensorSpec::kDistance) return absl::StrFormat("%.3f", *sensor.value);
  return *sensor.value >= sensor.config.high ? "no echo"
                                             : absl::StrFormat("%.1f cm", *sensor.value);
}

// As a terminal counts them: "°" is two bytes.
int ColumnsOf(string_view text) {
  return static_cast<int>(
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xc0) != 0x80; }));
}

std::string ShownState(const SensorStatus& sensor) {
  return sensor.visited && sensor.health == Health::kLive ? "visitor" : NameOf(sensor.health);
}

std::string Gauge(const SensorStatus& sensor) {
  const SensorConfig& config = sensor.config;
  const auto cells = [&](double value) {
    return std::lround(std::clamp((value - config.low) / (config.high - config.low), 0.0, 1.0) *
                       kGaugeCells);
  };
  if (config.kind == SensorSpec::kValue && !config.has_range) return std::string(kGaugeCells, ' ');
  std::string gauge(sensor.value ? cells(*sensor.value) : 0, '#');
  gauge.resize(kGaugeCells, '.');
  if (config.kind == SensorSpec::kDistance) {
    gauge[std::min<size_t>(cells(config.threshold_cm), kGaugeCells - 1)] = '|';
  }
  return gauge;
}

// In pieces that fit, so that the reason at the end of a note is not lost on a small screen.
std::vector<std::string> Wrapped(string_view text, size_t columns) {
  std::vector<std::string> lines;
  for (string_view indent; !text.empty(); indent = "  ") {
    const size_t room = columns - indent.size();
    const size_t space = text.size() <= room ? text.size() : text.rfind(' ', room);
    const size_t end = std::min(space, room);
    lines.push_back(absl::StrCat(indent, text.substr(0, end)));
    text.remove_prefix(std::min(end + (space == end ? 1 : 0), text.size()));
  }
  return lines;
}

// Followed by an empty line, so that what is pasted stands apart.
void AppendSuggestion(const std::string& suggestion, std::vector<std::string>& lines) {
  if (suggestion.empty()) return;
  for (const string_view line : absl::StrSplit(suggestion, '\n', absl::SkipEmpty()))
    lines.emplace_back(line);
  lines.emplace_back();
}

}  // namespace

std::string ReadingInWords(string_view kind, string_view unit, double value) {
  if (kind == SensorSpec::kSwitch) return value != 0 ? "on" : "off";
  // A meter's count keeps all its digits.
  const std::string number =
      std::abs(value) < 1e5 ? absl::StrCat(value) : absl::StrFormat("%.0f", value);
  return absl::StrCat(number, unit.empty() ? "" : " ", unit);
}

const char* NameOf(Health health) {
  return std::array{"unheard", "live", "stale", "stuck"}[static_cast<int>(health)];
}

std::vector<std::string> MonitorScreen(const GatewayStatus& status, size_t columns, size_t rows) {
  columns = std::max<size_t>(columns, kGaugeCells);
  int width = 6;
  int reading_width = 9;
  for (const SensorStatus& sensor : status.sensors) {
    width = std::max(width, static_cast<int>(sensor.config.name.size()));
    reading_width = std::max(reading_width, ColumnsOf(ShownReading(sensor)));
  }
  std::vector<std::string> lines = {
      absl::StrCat(status.connected ? "Connected to the server." : "Waiting for the server.",
                   " Messages for no sensor: ", status.dropped),
      "",
      absl::StrFormat("%-*s  %-7s  %*s  %-*s  %8s  %6s  %7s", width, "SENSOR", "STATE",
                      reading_width, "READING", kGaugeCells, "", "READINGS", "EVENTS", "IGNORED")};
  for (const SensorStatus& sensor : status.sensors) {
    std::string reading = ShownReading(sensor);
    reading.insert(0, reading_width - ColumnsOf(reading), ' ');
    lines.push_back(absl::StrFormat("%-*s  %-7s  %s  %s  %8d  %6d  %7d", width, sensor.config.name,
                                    ShownState(sensor), reading, Gauge(sensor), sensor.readings,
                                    sensor.events, sensor.dropped));
  }
  for (std::string& line : lines) {
    while (std::cmp_greater(ColumnsOf(line), columns)) line.pop_back();
  }
  lines.emplace_back();
  for (const std::string& problem : status.problems) {
    for (std::string& line : Wrapped("! " + problem, columns)) lines.push_back(std::move(line));
  }
  AppendSuggestion(status.suggestion, lines);
  const auto first_note = static_cast<ptrdiff_t>(lines.size());
  for (auto note = status.notes.rbegin(); note != status.notes.rend(); ++note) {
    const std::vector<std::string> wrapped = Wrapped(note->text, columns);
    if (lines.size() + wrapped.size() > rows) break;
    lines.insert(lines.begin() + first_note, wrapped.begin(), wrapped.end());
  }
  lines.resize(std::min(lines.size(), rows));
  return lines;
}

std::vector<std::string> MonitorChanges(const GatewayStatus& before, const GatewayStatus& status) {
  const auto describe = [](const SensorStatus& sensor) {
    return absl::StrCat(sensor.config.name, ": ", ShownState(sensor),
                        sensor.value ? ", " + ShownReading(sensor) : "");
  };
  std::vector<std::string> lines;
  for (size_t i = 0; i < status.sensors.size(); ++i) {
    std::string line = describe(status.sensors[i]);
    if (i >= before.sensors.size() || line != describe(before.sensors[i])) {
      lines.push_back(std::move(line));
    }
  }
  for (const Note& note : status.notes) {
    if (before.notes.empty() || note.number > before.notes.back().number)
      lines.push_back(note.text);
  }
  if (status.suggestion != before.suggestion) AppendSuggestion(status.suggestion, lines);
  return lines;
}

}  // namespace temblor::gateway
