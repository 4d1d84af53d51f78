#include "sensor-gateway/transports/midi_suggester.h"

#include <utility>

#include <absl/strings/str_replace.h>

#include "base/midi_port_names.h"
#include "base/printable.h"

namespace temblor::gateway {
namespace {

constexpr int kFirstFineControl = 32;
constexpr int kFirstModeMessage = 120;
constexpr std::chrono::milliseconds kFinePartWithin{30};  // It may come in JACK's next period.

std::string SensorTable(const HeardMidi& heard, string_view name, string_view kind,
                        string_view last_lines) {
  const std::string port = absl::StrReplaceAll(PrintableLine(LastingMidiPortName(heard.port.name)),
                                               {{"\\", "\\\\"}, {"\"", "\\\""}});
  const int channel = heard.message.channel();
  return absl::StrCat("[[sensor]]\nname = \"", name, channel > 1 ? absl::StrCat("_", channel) : "",
                      "\"\nkind = \"", kind, "\"\n# port = \"", port, "\"\nchannel = ", channel,
                      "\n", last_lines, "\n");
}

// Such a control sends its coarse part, and at once its fine part.
bool IsFinePartOf(const HeardMidi& coarse, const HeardMidi& fine) {
  return coarse.port == fine.port && coarse.message.status == fine.message.status &&
         coarse.message.first < kFirstFineControl &&
         coarse.message.first + kFirstFineControl == fine.message.first;
}

}  // namespace

std::optional<std::string> MidiSuggester::Suggest(const HeardMidi& heard, LocalTime now) {
  const MidiMessage message = heard.message;
  const std::optional<HeardMidi> before = std::exchange(last_, heard);
  const bool at_once = now - std::exchange(last_time_, now) < kFinePartWithin;
  int number = message.first;
  if (message.starts_note()) {
    return SensorTable(heard, absl::StrCat("note", number), "midi-note",
                       absl::StrCat("note = ", number, "  # Without this line, every key."));
  }
  if (message.kind() == MidiMessage::kBend)
    return SensorTable(heard, "bend", "midi-control", "control = \"bend\"");
  if (message.kind() != MidiMessage::kControl || number >= kFirstModeMessage) return std::nullopt;

  const auto control = [&](int coarse) {
    return std::tuple(heard.port.name, message.channel(), coarse);
  };
  if (before && at_once && IsFinePartOf(*before, heard))
    fine_.insert(control(before->message.first));
  if (fine_.contains(control(number - kFirstFineControl))) number -= kFirstFineControl;
  return SensorTable(
      heard, absl::StrCat("control", number), "midi-control",
      absl::StrCat("control = ", number, fine_.contains(control(number)) ? "\nfine = true" : ""));
}

}  // namespace temblor::gateway
