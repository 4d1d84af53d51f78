#include "clients/cli/midi/note_mapping.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::midi {
namespace {

// General MIDI has its drums on this channel, and these two are a bass drum and a cymbal there.
constexpr int kDrumChannel = 10;
constexpr int kPulseNote = 36;
constexpr int kEventNote = 49;

constexpr double kShortestNoteS = 0.02;
constexpr double kLongestNoteS = 60;

template <typename Described>
absl::StatusOr<int> FindDescribed(string_view what, string_view name, const Described& all) {
  std::vector<std::string> names;
  for (const auto& each : all) names.push_back(each.name());
  return FindName(what, name, names);
}

bool CanHaveBells(const v1::InstrumentDescription& instrument) {
  return instrument.model().name() == "equations" || instrument.model().name() == "lattice";
}

// Under MPE, channel 1 is for what all notes share.
std::vector<int> UsualBellChannels(int instrument, bool bends) {
  std::vector<int> channels;
  for (int channel = bends ? 2 : 1; channel <= MidiMessage::kChannels; ++channel) {
    if (channel != kDrumChannel) channels.push_back(channel);
  }
  return bends ? channels : std::vector{channels[instrument % channels.size()]};
}

PlannedNote DrumNote(const NoteSource& source, int usual) {
  return {.pitch = 1.0 * source.note.value_or(usual),
          .channels = source.channels.empty() ? std::vector{kDrumChannel} : source.channels};
}

}  // namespace

NoteMapping::NoteMapping(const v1::SceneDescription& scene, NoteSelection selection)
    : selection_(std::move(selection)) {
  if (!selection_.bells) {
    selection_.bells.emplace();
    for (const auto& instrument : scene.instruments()) {
      if (CanHaveBells(instrument)) selection_.bells->push_back({instrument.name()});
    }
  }
  for (const NoteSource& source : *selection_.bells)
    unmet_.Update(Within("--bells", AddBells(scene, source)));
  for (const NoteSource& source : selection_.pulses)
    unmet_.Update(Within("--pulse", AddPulse(scene, source)));
  for (const NoteSource& source : selection_.events)
    unmet_.Update(Within("--events", AddEvents(scene, source)));
}

absl::Status NoteMapping::AddBells(const v1::SceneDescription& scene, const NoteSource& source) {
  ASSIGN_OR_RETURN(const int index, FindDescribed("instrument", source.name, scene.instruments()));
  const auto& instrument = scene.instruments(index);
  if (!CanHaveBells(instrument))
    return Invalid(instrument.name(), " has no bells: only equations and a lattice do");
  if (bells_.contains(instrument.name())) return Invalid(instrument.name(), " is given twice");
  bells_[instrument.name()] = {
      .channels = source.channels.empty() ? UsualBellChannels(index, selection_.bend.has_value())
                                          : source.channels,
      .bends = true};
  return absl::OkStatus();
}

absl::Status NoteMapping::AddPulse(const v1::SceneDescription& scene, const NoteSource& source) {
  const std::pair<string_view, string_view> address =
      absl::StrSplit(source.name, absl::MaxSplits('.', 1));
  if (address.second.empty()) return Invalid("write INSTRUMENT.OUTPUT, not ", Quoted(source.name));
  ASSIGN_OR_RETURN(const int index,
                   FindDescribed("instrument", address.first, scene.instruments()));
  const auto& instrument = scene.instruments(index);
  const auto& outputs = instrument.model().outputs();
  ASSIGN_OR_RETURN(const int output, FindDescribed("output", address.second, outputs));
  const std::string name = absl::StrCat(instrument.name(), ".", outputs[output].name());
  if (!outputs[output].pulse()) return Invalid(name, " gives a level, and is not a pulse");
  if (pulses_.contains(name)) return Invalid(name, " is given twice");
  pulses_[name] = DrumNote(source, kPulseNote);
  return absl::OkStatus();
}

absl::Status NoteMapping::AddEvents(const v1::SceneDescription& scene, const NoteSource& source) {
  ASSIGN_OR_RETURN(const int index, FindDescribed("instrument", source.name, scene.instruments()));
  const std::string& name = scene.instruments(index).name();
  if (events_.contains(name)) return Invalid(name, " is given twice");
  events_[name] = DrumNote(source, kEventNote);
  return absl::OkStatus();
}

std::vector<std::string> NoteMapping::Outputs() const {
  std::vector<std::string> outputs;
  outputs.reserve(pulses_.size());
  for (const auto& [name, note] : pulses_) outputs.push_back(name);
  return outputs;
}

std::vector<PlannedNote> NoteMapping::Translate(const v1::WatchFrame& frame) const {
  std::vector<PlannedNote> notes;
  const auto add = [&](const auto& kinds, const std::string& name, int64_t tick) -> PlannedNote* {
    const auto found = kinds.find(name);
    if (found == kinds.end()) return nullptr;
    notes.push_back(found->second);
    notes.back().tick = TickAt(tick);
    return &notes.back();
  };
  for (const v1::Event& event : frame.events()) add(events_, event.instrument(), event.tick());
  for (const v1::WatchFrame::Note& heard : frame.notes()) {
    if (!heard.pulse().empty()) {
      PlannedNote* const note =
          add(pulses_, heard.instrument() + "." + heard.pulse(), heard.tick());
      if (note != nullptr) note->pitch += heard.copy() - 1;
    } else if (PlannedNote* const note = add(bells_, heard.instrument(), heard.tick())) {
      note->pitch = 69 + 12 * std::log2(heard.hz() / 440.0);
      // Most synthesizers take the square of the velocity for the amplitude.
      const double strength = std::sqrt(std::fmin(heard.level() / selection_.full_level, 1));
      note->velocity = std::max(1, static_cast<int>(std::lround(127 * strength)));
      const std::chrono::duration<double> length(
          std::fmin(std::fmax(heard.decay_s() * selection_.length, kShortestNoteS), kLongestNoteS));
      note->length = std::chrono::round<Ticks>(length);
    }
  }
  std::ranges::stable_sort(notes, {}, &PlannedNote::tick);
  return notes;
}

}  // namespace temblor::midi
