#include <thread>

#include "audio-node/node.h"
#include "clients/cli/binaural_options.h"
#include "clients/cli/device_options.h"
#include "clients/cli/gateway_options.h"
#include "clients/cli/serving.h"

namespace temblor::cli {
namespace {

struct RunCommand {
  SceneOptions scene;
  ServingOptions serving;
  node::NodeOptions node{.device = {.fit = true}};
  BinauralOptions binaural;
  GatewayOptions gateway;
  Lifetime lifetime;

  absl::Status Run() {
    node.hrtf = binaural.hrtf();
    node.listener = binaural.listener();
    if (node.hrtf) node.device.fit = false;
    std::stop_source stop;
    const std::stop_callback forward(lifetime.Start(), [&] { stop.request_stop(); });
    ASSIGN_OR_RETURN(const auto server, serving.StartLive(scene));
    node.server = server->endpoint();
    if (server->url()) {
      node.advice_without_device =
          absl::StrCat("meanwhile, to hear the piece, open ", *server->url(), " and press Listen");
    }
    ASSIGN_OR_RETURN(const auto sensors, gateway.Start(server->endpoint()));
    const std::jthread monitor([&](std::stop_token end) { gateway.Monitor(*sensors, end); });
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
  command.Text("--group", "NAME", run.node.group,
               "The group or room to play here, or several as hall,court (default: every speaker)");
  run.gateway.AddTo(command);
  run.binaural.AddTo(command);
  run.serving.AddTo(command);
  run.serving.AddLiveTo(command, /*edit_on_loopback=*/true);
  run.lifetime.AddTo(command);
  command.Example("temblor run", "Play \"quivering quicksand\", folded to the device's channels")
      .Example("temblor run gallery --group court", "Hear one of three rooms")
      .Example("temblor run storm.toml --watch", "Hear each change as you save it")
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
