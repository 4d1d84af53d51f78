#include "clients/cli/midi/note_selection.h"

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include "base/midi_message.h"
#include "engine/core/names.h"

namespace temblor::midi {
namespace {

std::pair<string_view, string_view> SplitAt(char mark, string_view text) {
  return absl::StrSplit(text, absl::MaxSplits(mark, 1));
}

absl::StatusOr<int> ParseWithin(string_view what, string_view text, int min, int max) {
  int number = 0;
  if (absl::SimpleAtoi(text, &number) && number >= min && number <= max) return number;
  return Invalid(what, " must be a number from ", min, " to ", max, ", not ", Quoted(text));
}

}  // namespace

absl::StatusOr<NoteSource> ParseNoteSource(string_view text) {
  const auto [front, channels] = SplitAt('@', text);
  const auto [name, note] = SplitAt('=', front);
  NoteSource source{.name = std::string(name)};
  if (absl::StrContains(front, '=')) {
    ASSIGN_OR_RETURN(source.note, ParseWithin("the note", note, 0, 127));
  }
  if (!absl::StrContains(text, '@')) return source;
  const auto [from, to] = SplitAt('-', channels);
  ASSIGN_OR_RETURN(const int first, ParseWithin("the channel", from, 1, MidiMessage::kChannels));
  int last = first;
  if (absl::StrContains(channels, '-')) {
    ASSIGN_OR_RETURN(last, ParseWithin("the last channel", to, first, MidiMessage::kChannels));
  }
  for (int channel = first; channel <= last; ++channel) source.channels.push_back(channel);
  return source;
}

}  // namespace temblor::midi
