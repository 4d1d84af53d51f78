#include "audio-node/node.h"

#include <absl/strings/match.h>

#include "audio-node/device/lock_free_queues.h"
#include "clients/cli/binaural_options.h"
#include "clients/cli/device_options.h"
#include "clients/cli/options.h"
#include "engine/core/names.h"

namespace temblor::cli {
namespace {

struct NodeCommand {
  node::NodeOptions node;
  BinauralOptions binaural;
  Lifetime lifetime;
  InputFiles inputs;

  absl::Status Run() {
    if (node.record && node.device != node::DeviceOptions()) {
      return Invalid(
          "--record uses no device, so it does not go with --device, --outputs, --fit, --rate "
          "or --buffer-ms");
    }
    if (node.device.fit && absl::StrContains(node.group, ',')) {
      return Invalid("--fit would mix the groups ", Quoted(node.group),
                     " into one another if the device had too few outputs. Leave it out");
    }
    node.hrtf = binaural.hrtf();
    node.listener = binaural.listener();
    if (node.hrtf && (node.fold_to || node.device.fit))
      return Invalid("--binaural plays two channels, so it goes with neither --fold nor --fit");
    if (node.record) RETURN_IF_ERROR(inputs.CheckOutput(*node.record));
    return node::RunNode(node, lifetime.Start());
  }
};

void DefineNode(Command& command) {
  auto& options = command.Keep<NodeCommand>();
  node::DeviceOptions& device = options.node.device;
  AddServerOptions(command, options.node.server, &options.inputs);
  command
      .Text("--group", "NAME", options.node.group,
            "The group or room to play, or several as hall,court (default: every speaker)")
      .Text("--name", "NAME", options.node.name,
            "What the server calls this node (default: this computer's name)");
  AddDeviceOptions(command, device);
  command.Flag("--fit", device.fit, "Mix the speakers down if the device has too few outputs")
      .Number("--fold", "CHANNELS", options.node.fold_to, 1, node::FrameRing::kMaxChannels,
              "Mix the speakers down to this many channels")
      .Text("--record", "FILE", options.node.record,
            "Write a sound file, such as hall.wav, and use no device");
  options.binaural.AddTo(command, &options.inputs);
  options.lifetime.AddTo(command);
  command.Example("temblor node --fit", "Play this computer's server on the default device")
      .Example("temblor node --server hall.local:7440 --group front --device Scarlett",
               "Play one group on a USB interface")
      .Example("temblor node --group back --outputs 3-6,8", "Choose the outputs")
      .Example("temblor node --group court,grotto --outputs 1-4,7-8", "Two rooms on one interface")
      .Example("temblor node --group hall --binaural", "Hear the hall on headphones")
      .Example("temblor node --record hall.wav --seconds 60", "Record a minute of every speaker")
      .Run([&options] { return options.Run(); });
}

const Registration kNodeCommand(Registration::Group::kPlay, "node",
                                "Play or record a group of speakers for a server", DefineNode);

}  // namespace
}  // namespace temblor::cli
