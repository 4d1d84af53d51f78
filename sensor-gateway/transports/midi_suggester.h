#pragma once

#include <optional>
#include <set>
#include <string>
#include <tuple>

#include "base/midi_ports.h"

namespace temblor::gateway {

// Writes the [[sensor]] table that would read what is being touched.
class MidiSuggester {
 public:
  // Nothing for a message that shows no touch, such as a key's release.
  std::optional<std::string> Suggest(const HeardMidi& heard, LocalTime now);

 private:
  std::optional<HeardMidi> last_;
  LocalTime last_time_;
  std::set<std::tuple<std::string, int, int>> fine_;  // Ports, channels and coarse controls.
};

}  // namespace temblor::gateway
