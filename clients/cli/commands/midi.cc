#include <iostream>

#include <nlohmann/json.hpp>

#include "base/midi_ports.h"
#include "base/midi_process.h"
#include "clients/cli/midi/sender.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"

namespace temblor::cli {
namespace {

void PrintMidiPorts(bool json) {
  nlohmann::json list = nlohmann::json::array();
  std::vector<std::vector<std::string>> rows = {{"NAME", "SYSTEM", "DIRECTION"}};
  bool has_system = false;
  for (const MidiDirection direction : {MidiDirection::kIn, MidiDirection::kOut}) {
    MidiPorts ports(direction);
    while (!ports.known()) ports.Poll(std::chrono::milliseconds(100));
    has_system = has_system || ports.has_system();
    for (const MidiPort& port : ports.listed()) {
      const char* const system = port.system == MidiSystem::kJack ? "JACK" : "ALSA";
      const char* const way = direction == MidiDirection::kIn ? "in" : "out";
      rows.push_back({port.name, system, way});
      list.push_back({{"name", port.name}, {"system", system}, {"direction", way}});
    }
  }
  if (json) {
    std::cout << list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << "\n";
  } else if (list.empty()) {
    std::cout << "No MIDI port was found" << (has_system ? "" : absl::StrCat(": ", kNoMidiSystem))
              << ".\n";
  } else {
    PrintTable(rows);
  }
}

absl::StatusOr<std::vector<midi::NoteSource>> ParseNoteSources(
    string_view option, const std::vector<std::string>& texts) {
  std::vector<midi::NoteSource> sources;
  for (const std::string& text : texts) {
    if (text == "none") continue;
    const absl::StatusOr<midi::NoteSource> source = midi::ParseNoteSource(text);
    RETURN_IF_ERROR(Within(option, source.status()));
    sources.push_back(*source);
  }
  return sources;
}

struct MidiCommand {
  midi::SenderOptions sender;
  std::vector<std::string> bells;
  std::vector<std::string> pulses;
  std::vector<std::string> events;
  bool list = false;
  bool json = false;
  std::optional<std::string> role;
  Lifetime lifetime;

  absl::Status Run() {
    if (role) return RunMidiProcess(*role);
    if (json && !list) return Invalid("--json is for --list");
    if (list) {
      PrintMidiPorts(json);
      return absl::OkStatus();
    }
    midi::NoteSelection& selection = sender.selection;
    if (!bells.empty()) {
      ASSIGN_OR_RETURN(selection.bells, ParseNoteSources("--bells", bells));
      for (const midi::NoteSource& source : *selection.bells) {
        if (source.note) return Invalid("--bells: a bell has its own pitch; write a channel as @2");
      }
    }
    ASSIGN_OR_RETURN(selection.pulses, ParseNoteSources("--pulse", pulses));
    ASSIGN_OR_RETURN(selection.events, ParseNoteSources("--events", events));
    return midi::SendNotes(sender, lifetime.Start());
  }
};

void DefineMidi(Command& command) {
  auto& options = command.Keep<MidiCommand>();
  midi::NoteSelection& selection = options.sender.selection;
  AddServerOptions(command, options.sender.server);
  command.Flag("--list", options.list, "Shows the MIDI ports, and sends nothing")
      .Flag("--json", options.json, "The list in JSON")
      .Text("--port", "NAME", options.sender.port,
            "All or part of the name of the port to send to (default: a virtual one)")
      .Text("--bells", "I[@CHANNELS]", options.bells,
            "Sends only this instrument's bells, or `none`; may be repeated (default: all)")
      .Text("--pulse", "I.OUTPUT[=NOTE][@CHANNEL]", options.pulses,
            "Sends a pulse as a note, one higher for each particle or copy; may be repeated")
      .Text("--events", "I[=NOTE][@CHANNEL]", options.events,
            "Sends an instrument's events as a note; may be repeated")
      .Number("--full-level", "LEVEL", selection.full_level, 0.001, 1,
              "The level of a bell that gets the highest velocity")
      .Number("--length", "SHARE", selection.length, 0, 100,
              "How long a bell's note lasts, as a share of its decay")
      .Number("--bend", "SEMITONES", selection.bend, 0.5, 96,
              "Bends notes to their true pitch, for a synthesizer with this range")
      .Number("--offset-ms", "MS", options.sender.offset_ms, -1000, 1000,
              "Sends notes later, or below 0 earlier")
      .Number("--most", "N", selection.most_per_second, 1, 5000, "The most notes in a second")
      .Text(kMidiProcessOption, "ROLE", options.role, "For Temblor's own use")
      .Internal();
  options.lifetime.AddTo(command);
  command.Example("temblor midi --list", "Show the ports")
      .Example("temblor midi --port fluid --bend 2", "Play every bell on a synthesizer, in tune")
      .Example("temblor midi --bells none --events sand=38", "Strike a drum at each avalanche")
      .Run([&options] { return options.Run(); });
}

const Registration kMidiCommand(Registration::Group::kSteer, "midi",
                                "Send a running server's bells and events as MIDI notes",
                                DefineMidi);

}  // namespace
}  // namespace temblor::cli
