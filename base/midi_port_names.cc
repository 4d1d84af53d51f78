#include "base/midi_port_names.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_join.h>

#include "engine/core/names.h"

namespace temblor {

bool MidiPortMatches(string_view name, string_view part) {
  return absl::StrContains(absl::AsciiStrToLower(name), absl::AsciiStrToLower(part));
}

bool IsOwnMidiPort(string_view name) {
  return absl::StrContains(name, "temblor-midi") || absl::StrContains(name, "temblor-gateway");
}

string_view LastingMidiPortName(string_view name) {
  const size_t space = name.find_last_not_of("0123456789:");
  const bool numbered = space != string_view::npos && name[space] == ' ' &&
                        absl::StrContains(name.substr(space), ':');
  return numbered ? name.substr(0, space) : name;
}

std::string ListMidiPorts(std::span<const std::string> names) {
  if (names.empty()) return "there is no MIDI port";
  const auto quote = [](std::string* out, const std::string& name) { *out += Quoted(name); };
  return "the ports are " + absl::StrJoin(names, ", ", quote);
}

}  // namespace temblor
