#pragma once

#include <stop_token>
#include <string>
#include <vector>

namespace temblor::gateway {

class Hub;

struct MidiOptions {
  std::vector<std::string> ports;
};

void ListenToMidi(const MidiOptions& options, Hub& hub, std::stop_token stop);

}  // namespace temblor::gateway
