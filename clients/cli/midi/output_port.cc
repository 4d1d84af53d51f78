#include "clients/cli/midi/output_port.h"

#include <algorithm>

#include "base/log.h"
#include "base/midi_port_names.h"
#include "engine/core/names.h"

namespace temblor::midi {

void OutputPort::Poll(std::chrono::milliseconds timeout) {
  ports_.Poll(timeout);
  if (!ports_.known()) return;
  if (name_) {
    Choose();
  } else {
    ports_.Want(ports_.own());
  }
  const std::optional<std::string> state = Describe();
  if (state && std::exchange(logged_, *state) != *state) Log("midi", *state);
}

// Only one, since a device may be listed by both ALSA and JACK.
void OutputPort::Choose() {
  const std::vector<MidiPort> listed = ports_.listed();
  if (chosen_ && std::ranges::count(listed, *chosen_) > 0) return;
  auto found = std::ranges::find_if(
      listed, [&](const MidiPort& port) { return LastingMidiPortName(port.name) == *name_; });
  if (found == listed.end()) {
    found = std::ranges::find_if(
        listed, [&](const MidiPort& port) { return MidiPortMatches(port.name, *name_); });
  }
  chosen_ = found == listed.end() ? std::nullopt : std::optional(*found);
  ports_.Want(chosen_ ? std::span(&*chosen_, 1) : std::span<MidiPort>());
}

std::optional<std::string> OutputPort::Describe() const {
  if (!ports_.has_system()) return absl::StrCat("waiting: ", kNoMidiSystem);
  if (const std::vector<MidiPort> open = ports_.opened(); !open.empty() && (chosen_ || !name_))
    return absl::StrCat(name_ ? "sending to " : "sending from ", Quoted(open.front().name));
  if (!name_) return std::nullopt;
  if (chosen_) return absl::StrCat("opening ", Quoted(chosen_->name));
  return absl::StrCat("waiting for the port ", Quoted(*name_), "; ",
                      ListMidiPorts(NamesOf(ports_.listed())));
}

}  // namespace temblor::midi
