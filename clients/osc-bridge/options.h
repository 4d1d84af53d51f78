#pragma once

#include <optional>
#include <string>
#include <vector>

#include "proto/endpoint.h"

namespace temblor::osc {

// What to send.
struct Selection {
  // Under /temblor: "web.energy", "web.*" or "*".
  std::vector<std::string> outputs = {"*"};
  bool split = false;    // A message for each particle or voice, in place of one list.
  int most_items = 100;  // Of an output, wherever each takes a message.

  // Which of CHON's messages: "x", "y", "z" and "pan".
  std::vector<std::string> chon = {"x", "y", "z", "pan"};
  std::optional<std::string> lattice;  // That stands in for CHON. Default: the first.
  bool trailing_slash = false;

  // In which forms a parameter is sent when it changes.
  bool plain_feedback = false;
  bool fader_feedback = false;
};

struct BridgeOptions {
  Endpoint server;
  std::vector<HostPort> destinations;
  HostPort listen;
  bool query = true;              // Whether to serve OSCQuery.
  std::optional<int> query_port;  // Default: the number of the UDP port, if it can be had.
  double frames_per_second = 60;
  Selection selection;
};

}  // namespace temblor::osc
