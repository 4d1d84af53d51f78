#include "clients/cli/gateway_options.h"

#include <iostream>

#include <absl/strings/str_join.h>
#include <nlohmann/json.hpp>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/printable.h"
#include "clients/cli/midi_options.h"
#include "clients/cli/terminal.h"
#include "sensor-gateway/monitor.h"

namespace temblor::cli {
namespace {

constexpr std::chrono::milliseconds kMonitorPeriod{100};

std::string GatewayStatusAsJson(const gateway::GatewayStatus& status) {
  nlohmann::json sensors = nlohmann::json::array();
  for (const gateway::SensorStatus& sensor : status.sensors) {
    sensors.push_back({{"name", sensor.config.name},
                       {"state", gateway::NameOf(sensor.health)},
                       {"value", sensor.value ? nlohmann::json(*sensor.value) : nullptr},
                       {"unit", sensor.config.unit},
                       {"visitor", sensor.visited},
                       {"readings", sensor.readings},
                       {"events", sensor.events},
                       {"dropped", sensor.dropped}});
  }
  std::vector<std::string> notes;
  notes.reserve(status.notes.size());
  for (const gateway::Note& note : status.notes) notes.push_back(note.text);
  const nlohmann::json all = {
      {"connected", status.connected}, {"sensors", sensors}, {"dropped", status.dropped},
      {"problems", status.problems},   {"notes", notes},     {"suggestion", status.suggestion}};
  return all.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void ShowGateway(const gateway::GatewayStatus& before, const gateway::GatewayStatus& status,
                 bool json) {
  if (json) {
    const std::string line = GatewayStatusAsJson(status);
    if (line != GatewayStatusAsJson(before)) std::cout << line << "\n";
  } else if (winsize size{}; ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 1) {
    // Drawn over the last one, which does not flicker.
    auto lines = gateway::MonitorScreen(status, size.ws_col - 1, size.ws_row - 1);
    for (std::string& line : lines) line = PrintableLine(line);
    PrintUnfiltered(absl::StrCat("\x1b[H", absl::StrJoin(lines, "\x1b[K\n"), "\x1b[K\n\x1b[J"));
  } else {
    for (const std::string& line : gateway::MonitorChanges(before, status)) {
      std::cout << PrintableLine(line) << "\n";
    }
  }
  std::cout.flush();
}

}  // namespace

void GatewayOptions::AddTo(Command& command, const std::string& http_names) {
  gateway::Options& to = options_;
  command
      .Text("--name", "NAME", to.name,
            "What the server calls this gateway (default: this computer's name and the UDP port)")
      .Text("--udp", "HOST:PORT", to.udp,
            "Where to take text, JSON and OSC datagrams; 0.0.0.0:7442 lets boards in")
      .Text("--osc", "HOST:PORT", to.osc, "A second such port, for boards that have theirs fixed")
      .Text(http_names, "HOST:PORT", to.http,
            "Where to take readings by HTTP; a PORT alone is on loopback (default: nowhere)")
      .Text("--keys", "FILE", to.keys_file,
            "Lines such as entrance = \"KEY\": those sensors must sign what they send")
      .Text("--serial", "[SENSOR=]PATH[@BAUD]", to.serial_ports,
            "A serial port for one sensor, or several as A,B=PATH; its speed is found unless "
            "given; may be repeated")
      .Text("--mqtt", "HOST:PORT", to.mqtt, "A broker, for the sensors that have a topic")
      .Text("--mqtt-user", "NAME", to.mqtt_user, "The user name at the broker")
      .Text("--mqtt-password-file", "FILE", to.mqtt_password_file, "Holds that user's password")
      .Flag("--mqtt-tls", to.mqtt_tls, "Use TLS, and trust the system's authorities")
      .Text("--mqtt-ca-file", "FILE", to.mqtt_ca_file, "Use TLS, and trust this authority")
      .Text("--joystick", "PATH", to.joysticks,
            "A joystick, or a recording of one; may be repeated (default: /dev/input/js0 to js3)")
      .Text("--audio-input", "NAME", to.audio_input,
            "All or part of a device's name, or `default`, for the audio sensors")
      .Flag("--monitor", monitor_, "Show the readings live, and why a message was ignored")
      .Flag("--json", json_, "Monitor in JSON, a line for each change");
  AddMidiOptions(command, to.midi);
}

absl::StatusOr<std::unique_ptr<gateway::Gateway>> GatewayOptions::Start(
    const Endpoint& server) const {
  gateway::Options options = options_;
  options.server = server;
  options.midi.monitor = monitor_ || json_;
  return gateway::Gateway::Start(options);
}

void GatewayOptions::Monitor(const gateway::Gateway& gateway, std::stop_token stop) const {
  gateway::GatewayStatus shown;
  while (SystemClock().SleepFor(kMonitorPeriod, stop)) {
    if (!monitor_ && !json_) continue;
    gateway::GatewayStatus status = gateway.Status();
    ShowGateway(shown, status, json_);
    shown = std::move(status);
  }
}

}  // namespace temblor::cli
