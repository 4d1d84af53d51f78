#include <thread>

#include "audio-node/node.h"
#include "clients/cli/binaural_options.h"
#include "clients/cli/device_options.h"
#include "clients/cli/serving.h"
#include "sensor-gateway/gateway.h"

namespace temblor::cli {
namespace {

struct RunCommand {
  SceneOptions scene;
  ServingOptions serving;
  node::NodeOptions node{.device = {.fit = true}};
  BinauralOptions binaural;
  gateway::Options gateway;
  Lifetime lifetime;

  absl::Status Run() {
    node.hrtf = binaural.hrtf();
    node.listener = binaural.listener();
    if (node.hrtf) node.device.fit = false;
    std::stop_source stop;
    const std::stop_callback forward(lifetime.Start(), [&] { stop.request_stop(); });
    ASSIGN_OR_RETURN(const auto server, serving.StartLive(scene));
    node.server = gateway.server = server->endpoint();
    ASSIGN_OR_RETURN(const auto sensors, gateway::Gateway::Start(gateway));
    absl::Status played;
    std::thread player([&] {
      played = node::RunNode(node, stop.get_token());
      stop.request_stop();
    });
    server->Wait(stop.get_token());
    stop.request_stop();
    player.join();
    return played;
  }
};

void DefineRun(Command& command) {
  auto& run = command.Keep<RunCommand>();
  run.scene.AddTo(command);
  AddDeviceOptions(command, run.node.device);
  command
      .Text("--group", "NAME", run.node.group,
            "The group or room to play here, or several as hall,court (default: every speaker)")
      .Text("--udp", "HOST:PORT", run.gateway.udp, "Where to take sensors' datagrams")
      .Text("--serial", "[SENSOR=]PATH[@BAUD]", run.gateway.serial_ports,
            "A sensor's serial port; may be repeated")
      .Text("--audio-input", "NAME", run.gateway.audio_input,
            "A device, or `default`, for the audio sensors");
  run.binaural.AddTo(command);
  run.serving.AddTo(command);
  run.serving.AddLiveTo(command);
  run.lifetime.AddTo(command);
  command.Example("temblor run", "Play \"quivering quicksand\", folded to the device's channels")
      .Example("temblor run gallery --group court", "Hear one of three rooms")
      .Example("temblor run lattice --binaural", "Hear the room on headphones")
      .Example("temblor run hall.toml --device Scarlett --serial /dev/ttyACM0",
               "A one-computer installation")
      .Run([&run] { return run.Run(); });
}

const Registration kRunCommand(Registration::Group::kPlay, "run",
                               "Play a scene here: server, node, gateway and dashboard in one",
                               DefineRun);

}  // namespace
}  // namespace temblor::cli
