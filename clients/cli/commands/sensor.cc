#include <iostream>

#include <absl/strings/ascii.h>
#include <unistd.h>

#include "base/log.h"
#include "base/printable.h"
#include "clients/cli/options.h"
#include "clients/cli/table_options.h"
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
  TableOptions reading;
  std::optional<std::string> value;
  bool from_stdin = false;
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
    std::vector<std::string> warnings;
    auto pings = gateway::ParseRecording(text, reading.keys(), &warnings);
    if (!pings.ok()) return Invalid(*csv, ":", pings.status().message());
    for (const std::string& warning : warnings) Log("sensor", *csv, ": ", warning);
    return pings;
  }

  absl::Status CheckOneSource() const {
    if (value && from_stdin) return Invalid("--value does not go with --stdin");
    if ((value || from_stdin) && (distance_cm || stay_s || csv || print)) {
      return Invalid(value ? "--value" : "--stdin",
                     " does not go with --distance-cm, --stay, --csv or --print");
    }
    if (const Setting keys = reading.keys(); !csv && !keys.items.empty())
      return Invalid(keys.items[0].location, " goes only with --csv");
    if (value && absl::StripAsciiWhitespace(*value).empty()) return Invalid("--value is empty");
    return absl::OkStatus();
  }

  void Report(int64_t accepted) const {
    std::cout << "The gateway took " << Counted(accepted, "reading") << " from " << name << ".\n";
  }

  absl::Status SendStandardInput(const HostPort& address,
                                 const std::optional<std::string>& key) const {
    int64_t refused = 0;
    const auto on_refusal = [&](int64_t line, string_view why) {
      ++refused;
      std::cerr << "line " << line << ": " << PrintableLine(why) << "\n";
    };
    const gateway::Descriptor input(dup(STDIN_FILENO));
    if (input.get() < 0) return gateway::SystemError("cannot read standard input");
    ASSIGN_OR_RETURN(const int64_t accepted,
                     gateway::SendLines(address, name, key, input, on_refusal, lifetime.Start()));
    Report(accepted);
    if (refused == 0) return absl::OkStatus();
    return absl::DataLossError(absl::StrCat("the gateway refused ", Counted(refused, "line")));
  }

  absl::Status Run() const {
    RETURN_IF_ERROR(CheckOneSource());
    RETURN_IF_ERROR(CheckName(name));
    const absl::StatusOr<HostPort> address = ParseHostPort(udp);
    RETURN_IF_ERROR(Within("--udp", address.status()));
    ASSIGN_OR_RETURN(const auto keys, gateway::ReadKeys(keys_file));
    const std::optional<std::string> key = gateway::KeyOf(keys, name);
    if (keys_file && !key) return Invalid(*keys_file, ": there is no key for ", name);
    if (from_stdin) return SendStandardInput(*address, key);
    if (value) {
      RETURN_IF_ERROR(gateway::SendReading(*address, name, key, *value, lifetime.Start()));
      Report(1);
      return absl::OkStatus();
    }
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
    Report(accepted);
    return absl::OkStatus();
  }
};

void DefineSensor(Command& command) {
  auto& options = command.Keep<SensorCommand>();
  command.Text("NAME", "", options.name, "A distance, value or switch of the scene")
      .Required()
      .Text("--udp", "HOST:PORT", options.udp, "The gateway")
      .Number("--distance-cm", "CM", options.distance_cm, 2, 10000,
              "Where the visitor stands (default: 50)")
      .Number("--stay", "SECONDS", options.stay_s, 0.06, 86400, "For how long (default: 0.5)")
      .Text("--csv", "FILE", options.csv,
            "Play readings instead, under a header such as seconds,cm")
      .Text("--value", "X", options.value, "Send one reading instead, such as -5, 70F or on")
      .Flag("--stdin", options.from_stdin, "Send each line of standard input instead, as it comes")
      .Text("--keys", "FILE", options.keys_file, "Sign with the sensor's key from this file")
      .Flag("--print", options.print, "Print the readings as CSV, and send nothing");
  options.reading.AddTo(command, gateway::RecordingKeys());
  options.lifetime.AddTo(command);
  command.Example("temblor sensor entrance", "Walk past the sensor `entrance`")
      .Example("temblor sensor entrance --csv saturday.csv", "Play a recording at its own pace")
      .Example("temblor sensor outside --value -5", "Tell the value `outside` that it is freezing")
      .Example("temblor sensor load --stdin", "Let the program before it in a pipe be the sensor")
      .Run([&options] { return options.Run(); });
}

const Registration kSensorCommand(
    Registration::Group::kSteer, "sensor",
    "Stand in for a sensor: a visitor, a value, a pipe or a recording", DefineSensor);

}  // namespace
}  // namespace temblor::cli
