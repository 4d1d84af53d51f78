#include <absl/strings/str_split.h>

#include "clients/cli/options.h"
#include "clients/osc-bridge/bridge.h"

namespace temblor::cli {
namespace {

struct OscOptions {
  osc::BridgeOptions bridge;
  std::vector<std::string> destinations;
  std::string listen = "127.0.0.1:16448";
  std::vector<std::string> outputs;
  std::string chon = "x,y,z,pan";
  std::string feedback = "none";
  bool no_query = false;
  Lifetime lifetime;
};

absl::Status BridgeOsc(OscOptions& options) {
  osc::BridgeOptions& bridge = options.bridge;
  if (options.destinations.empty()) options.destinations = {"127.0.0.1:16447"};
  for (const std::string& text : options.destinations) {
    const absl::StatusOr<HostPort> destination = ParseHostPort(text);
    RETURN_IF_ERROR(Within("--send", destination.status()));
    if (destination->port == 0) return Invalid("--send: nothing can listen on port 0");
    bridge.destinations.push_back(*destination);
  }
  const absl::StatusOr<HostPort> listen = ParseHostPort(options.listen);
  RETURN_IF_ERROR(Within("--listen", listen.status()));
  bridge.listen = *listen;
  if (options.no_query && bridge.query_port)
    return Invalid("--query-port has no use with --no-query");
  bridge.query = !options.no_query;
  bridge.selection.plain_feedback = options.feedback == "plain" || options.feedback == "both";
  bridge.selection.fader_feedback = options.feedback == "fader" || options.feedback == "both";

  if (!options.outputs.empty()) bridge.selection.outputs = options.outputs;
  bridge.selection.chon = absl::StrSplit(options.chon, absl::ByAnyChar(", "), absl::SkipEmpty());
  std::erase(bridge.selection.outputs, "none");
  std::erase(bridge.selection.chon, "none");
  return osc::RunBridge(bridge, options.lifetime.Start());
}

void DefineOsc(Command& command) {
  auto& options = command.Keep<OscOptions>();
  osc::Selection& selection = options.bridge.selection;
  AddServerOptions(command, options.bridge.server);
  command
      .Text("--send", "HOST:PORT", options.destinations,
            "Where messages go, repeatably (default: CHON's 127.0.0.1:16447)")
      .Text("--listen", "HOST:PORT", options.listen, "Where messages are taken")
      .Choice("--feedback", options.feedback, {"none", "plain", "fader", "both"},
              "Sends each parameter as it changes: in its own unit, from 0 to 1, or both")
      .Number("--query-port", "PORT", options.bridge.query_port, 1, 65535,
              "The TCP port of OSCQuery (default: the same number as --listen)")
      .Flag("--no-query", options.no_query, "Serves no OSCQuery, and announces nothing")
      .Number("--rate", "N", options.bridge.frames_per_second, 1, 200,
              "How often values are sent, per second")
      .Text("--output", "I.OUTPUT", options.outputs,
            "Sends only these under /temblor: web.energy, web, or none")
      .Flag("--split", selection.split, "A message for each particle or voice, in place of a list")
      .Number("--most", "N", selection.most_items, 1, 10000,
              "How many particles or voices are sent; a list may always have 512")
      .Text("--chon", "LIST", options.chon, "Which of CHON's messages to send, or none")
      .Text("--instrument", "NAME", selection.lattice,
            "The lattice that stands in for CHON (default: the first)")
      .Flag("--trailing-slash", selection.trailing_slash,
            "Ends CHON's addresses with a slash, as its early releases did");
  options.lifetime.AddTo(command);
  command.Example("temblor osc", "Drive a patch that was made for CHON")
      .Example("temblor osc --send studio.local:9000 --chon none --output sand.loudness",
               "Send one output to another computer")
      .Example("temblor osc --listen 0.0.0.0:16448 --send tablet.local:9000 --feedback fader",
               "Steer from a tablet, whose faders follow")
      .Run([&options] { return BridgeOsc(options); });
}

const Registration kOsc(Registration::Group::kSteer, "osc",
                        "Join a running server to other software by Open Sound Control", DefineOsc);

}  // namespace
}  // namespace temblor::cli
