#include "sensor-gateway/gateway.h"

#include <thread>

#include "base/host_name.h"
#include "http/listener.h"
#include "sensor-gateway/transports/audio.h"
#include "sensor-gateway/transports/http.h"
#include "sensor-gateway/transports/joystick.h"
#include "sensor-gateway/transports/mqtt.h"
#include "sensor-gateway/transports/serial.h"
#include "sensor-gateway/transports/udp.h"
#include "sensor-gateway/uplink.h"

namespace temblor::gateway {
namespace {

constexpr size_t kDefaultJoysticks = 4;

template <typename T>
absl::StatusOr<T> OfOption(string_view option, absl::StatusOr<T> result) {
  RETURN_IF_ERROR(Within(option, result.status()));
  return result;
}

absl::StatusOr<std::optional<MqttBroker>> ReadBroker(const Options& options) {
  if (!options.mqtt) {
    if (options.mqtt_user || options.mqtt_password_file || options.mqtt_ca_file ||
        options.mqtt_tls) {
      return Invalid("the --mqtt-... options need --mqtt HOST:PORT");
    }
    return std::nullopt;
  }
  MqttBroker broker{
      .user = options.mqtt_user, .tls = options.mqtt_tls, .ca_file = options.mqtt_ca_file};
  ASSIGN_OR_RETURN(broker.address, OfOption("--mqtt", ParseHostPort(*options.mqtt)));
  if (options.mqtt_password_file) {
    if (!broker.user) return Invalid("--mqtt-password-file needs --mqtt-user");
    ASSIGN_OR_RETURN(broker.password, ReadPassword(*options.mqtt_password_file));
  }
  if (broker.ca_file) RETURN_IF_ERROR(ReadTextFile(*broker.ca_file).status());
  return broker;
}

std::string DefaultGatewayName(int port) { return absl::StrCat(HostName(), "-", port); }

std::vector<std::string> SensorsOn(std::span<const SerialPort> ports) {
  std::vector<std::string> names;
  for (const SerialPort& port : ports) {
    names.insert(names.end(), port.sensors.begin(), port.sensors.end());
  }
  return names;
}

class RunningGateway final : public Gateway {
 public:
  RunningGateway(std::vector<SensorKey> keys, std::vector<SerialPort> ports)
      : ports_(std::move(ports)), hub_(std::move(keys), SystemClock(), SensorsOn(ports_)) {}

  ~RunningGateway() override {
    for (std::jthread& transport : transports_) transport.request_stop();
  }

  absl::Status Start(const Options& options) {
    ASSIGN_OR_RETURN(const std::optional<MqttBroker> broker, ReadBroker(options));
    ASSIGN_OR_RETURN(const int port, Listen("--udp", options.udp, "sensors"));
    if (options.osc) RETURN_IF_ERROR(Listen("--osc", *options.osc, "OSC").status());
    if (options.http) RETURN_IF_ERROR(Within("--sensor-http", ListenForHttp(*options.http)));
    ASSIGN_OR_RETURN(uplink_, Uplink::Start(options.server,
                                            options.name.value_or(DefaultGatewayName(port)), hub_));

    if (broker) Spawn(ListenToBroker, *broker);
    for (const SerialPort& serial : ports_) Spawn(ListenToSerialPort, serial);
    const std::vector<std::string>& paths = options.joysticks;
    for (size_t i = 0; i < (paths.empty() ? kDefaultJoysticks : paths.size()); ++i) {
      Spawn(ListenToJoystick, i, paths.empty() ? std::nullopt : std::optional(paths[i]));
    }
    if (options.audio_input) Spawn(ListenToAudioInput, *options.audio_input);
    Spawn(ListenToMidi, options.midi);
    return absl::OkStatus();
  }

  GatewayStatus Status() const override { return hub_.Status(); }

 private:
  // Gives the port.
  absl::StatusOr<int> Listen(string_view option, const std::string& text, string_view what) {
    ASSIGN_OR_RETURN(const HostPort address, OfOption(option, ParseHostPort(text)));
    ASSIGN_OR_RETURN(UdpListener listener, OfOption(option, UdpListener::Open(address)));
    const HostPort taken = listener.address();
    Spawn(&UdpListener::Run, std::make_shared<UdpListener>(std::move(listener)));
    Log("gateway", "listening for ", what, " on UDP ", taken.ToString());
    return taken.port;
  }

  absl::Status ListenForHttp(const std::string& text) {
    ASSIGN_OR_RETURN(HostPort address, ParseHostPort(text));
    const auto handler = [this](const http::Request& request) {
      return AnswerSensorRequest(hub_, request);
    };
    ASSIGN_OR_RETURN(http_, http::Listener::Start(address, std::nullopt, handler, SystemClock()));
    address.port = http_->port();
    Log("gateway", "listening for sensors on HTTP ", address.ToString());
    return absl::OkStatus();
  }

  template <typename Transport, typename... Arguments>
  void Spawn(Transport transport, Arguments... arguments) {
    transports_.emplace_back([this, transport, arguments...](std::stop_token stop) {
      std::invoke(transport, arguments..., hub_, stop);
    });
  }

  const std::vector<SerialPort> ports_;
  Hub hub_;
  std::unique_ptr<Uplink> uplink_;
  std::unique_ptr<http::Listener> http_;
  std::vector<std::jthread> transports_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Gateway>> Gateway::Start(const Options& options) {
  ASSIGN_OR_RETURN(std::vector<SensorKey> keys, ReadKeys(options.keys_file));
  std::vector<SerialPort> ports;
  for (const std::string& text : options.serial_ports) {
    ASSIGN_OR_RETURN(ports.emplace_back(), OfOption("--serial", ParseSerialPort(text)));
  }
  auto gateway = std::make_unique<RunningGateway>(std::move(keys), std::move(ports));
  RETURN_IF_ERROR(gateway->Start(options));
  return gateway;
}

}  // namespace temblor::gateway
