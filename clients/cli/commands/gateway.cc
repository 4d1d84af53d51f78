#include "clients/cli/gateway_options.h"
#include "clients/cli/options.h"
#include "sensor-gateway/transports/capture.h"

namespace temblor::cli {
namespace {

struct GatewayCommand {
  Endpoint server;
  GatewayOptions gateway;
  std::optional<int> capture_channels;
  Lifetime lifetime;

  absl::Status Run() const {
    if (capture_channels) {
      return gateway::RunCaptureProcess(gateway.audio_input().value_or(""), *capture_channels);
    }
    const std::stop_token stop = lifetime.Start();
    ASSIGN_OR_RETURN(const auto running, gateway.Start(server));
    gateway.Monitor(*running, stop);
    return absl::OkStatus();
  }
};

void DefineGateway(Command& command) {
  auto& options = command.Keep<GatewayCommand>();
  AddServerOptions(command, options.server);
  options.gateway.AddTo(command, "--http,--sensor-http");
  command
      .Number(gateway::kCaptureOption, "N", options.capture_channels, 1, 64,
              "For a gateway's own use")
      .Internal();
  options.lifetime.AddTo(command);
  command.Example("temblor gateway --udp 0.0.0.0:7442 --monitor", "Watch the boards on the network")
      .Example("temblor gateway --serial entrance=/dev/ttyACM0", "Read a board on a USB cable")
      .Example("temblor gateway --mqtt broker.local:1883", "Read ESPHome and Tasmota boards")
      .Example("temblor gateway --sensor-http 7443", "Take readings from curl on this computer")
      .Run([&options] { return options.Run(); });
}

const Registration kGatewayCommand(Registration::Group::kPlay, "gateway",
                                   "Bring sensors' events and readings to a server", DefineGateway);

}  // namespace
}  // namespace temblor::cli
