#include <iostream>

#include "clients/cli/options.h"
#include "engine/core/names.h"
#include "sensor-gateway/gateway.h"
#include "sensor-gateway/sensing/secrets.h"
#include "sensor-gateway/simulator/board.h"

namespace temblor::cli {
namespace {

constexpr size_t kLargestRecordingBytes = 64 << 20;

struct SensorCommand {
  std::string name;
  std::string udp = gateway::kDefaultUdpAddress;
  std::optional<double> distance_cm;
  std::optional<double> stay_s;
  std::optional<std::string> csv;
  std::optional<std::string> keys_file;
  bool print = false;
  Lifetime lifetime;

  absl::StatusOr<std::vector<gateway::Ping>> Pings() const {
    if (!csv) {
      return gateway::Visit(distance_cm.value_or(50),
                            std::chrono::duration<double>(stay_s.value_or(0.5)));
    }
    if (distance_cm || stay_s) return Invalid("--csv does not go with --distance-cm or --stay");
    ASSIGN_OR_RETURN(const std::string text, gateway::ReadTextFile(*csv, kLargestRecordingBytes));
    auto pings = gateway::ParseRecording(text);
    if (!pings.ok()) return Invalid(*csv, ":", pings.status().message());
    return pings;
  }

  absl::Status Run() const {
    RETURN_IF_ERROR(CheckName(name));
    const absl::StatusOr<HostPort> address = ParseHostPort(udp);
    RETURN_IF_ERROR(Within("--udp", address.status()));
    ASSIGN_OR_RETURN(const auto keys, gateway::ReadKeys(keys_file));
    const std::optional<std::string> key = gateway::KeyOf(keys, name);
    if (keys_file && !key) return Invalid(*keys_file, ": there is no key for ", name);
    ASSIGN_OR_RETURN(const std::vector<gateway::Ping> pings, Pings());
    if (print) {
      std::cout << "seconds,cm\n";
      for (const gateway::Ping& ping : pings) {
        std::cout << absl::StrCat(ping.time.count(), ",", ping.echo.value_or(0), "\n");
      }
      return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(const int accepted,
                     gateway::PlayAsBoard(*address, name, key, pings, lifetime.Start()));
    std::cout << "The gateway took " << Counted(accepted, "reading") << " from " << name << ".\n";
    return absl::OkStatus();
  }
};

void DefineSensor(Command& command) {
  auto& options = command.Keep<SensorCommand>();
  command.Text("NAME", "", options.name, "A distance sensor of the scene")
      .Required()
      .Text("--udp", "HOST:PORT", options.udp, "The gateway")
      .Number("--distance-cm", "CM", options.distance_cm, 2, 10000,
              "Where the visitor stands (default: 50)")
      .Number("--stay", "SECONDS", options.stay_s, 0.06, 86400, "For how long (default: 0.5)")
      .Text("--csv", "FILE", options.csv,
            "Play readings instead, under a header such as seconds,cm")
      .Text("--keys", "FILE", options.keys_file, "Sign with the sensor's key from this file")
      .Flag("--print", options.print, "Print the readings as CSV, and send nothing");
  options.lifetime.AddTo(command);
  command.Example("temblor sensor entrance", "Walk past the sensor `entrance`")
      .Example("temblor sensor entrance --csv saturday.csv", "Play a recording at its own pace")
      .Run([&options] { return options.Run(); });
}

const Registration kSensorCommand(Registration::Group::kSteer, "sensor",
                                  "Stand in for a sensor: a visitor, or recorded readings",
                                  DefineSensor);

}  // namespace
}  // namespace temblor::cli
