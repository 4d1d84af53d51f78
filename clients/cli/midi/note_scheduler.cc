#include "clients/cli/midi/note_scheduler.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace temblor::midi {
namespace {

// So many notes may come at once, whatever the rate.
constexpr double kLargestChord = 64;

}  // namespace

NoteScheduler::NoteScheduler(std::optional<double> bend_range, int most_per_second)
    : bend_range_(bend_range), most_per_second_(most_per_second) {}

template <typename Condition>
void NoteScheduler::CutOff(Tick tick, Condition condition) {
  std::erase_if(sounding_, [&](const Sounding& note) {
    if (!condition(note)) return false;
    messages_.push_back({std::min(tick, note.end), MidiMessage::NoteOff(note.channel, note.key)});
    return true;
  });
}

void NoteScheduler::EndBy(Tick tick) {
  CutOff(tick, [&](const Sounding& note) { return note.end <= tick; });
}

std::vector<TickMessage> NoteScheduler::Advance(std::span<const PlannedNote> notes, Tick until) {
  for (const PlannedNote& note : notes) {
    EndBy(note.tick);
    if (note.pitch > -0.5 && note.pitch < 127.5 && Admit(note.tick)) Start(note);
  }
  EndBy(until);
  reached_ = until;
  return std::exchange(messages_, {});
}

std::vector<TickMessage> NoteScheduler::Release() {
  CutOff(reached_, [](const Sounding& /*note*/) { return true; });
  credited_at_.reset();
  return std::exchange(messages_, {});
}

bool NoteScheduler::Admit(Tick tick) {
  const double earned = credited_at_
                            ? 1.0 * (tick - *credited_at_).count() * most_per_second_ / kTickRate
                            : kLargestChord;
  credit_ = std::min(credit_ + earned, kLargestChord);
  credited_at_ = tick;
  if (credit_ < 1) {
    ++left_out_;
    return false;
  }
  --credit_;
  return true;
}

// A bend holds for a whole channel. So the best is one that is bent so already, and then a silent
// one. Among equals it is the one that was struck longest ago, whose sound has faded most.
int NoteScheduler::ChooseChannel(std::span<const int> channels, int bend) const {
  const auto cost = [&](int channel) {
    const bool rebent = channels_[channel].bend != bend;
    const bool busy = std::ranges::count(sounding_, channel, &Sounding::channel) > 0;
    return std::tuple(rebent, rebent && busy, channels_[channel].last_note);
  };
  return *std::ranges::min_element(channels, {}, cost);
}

void NoteScheduler::Start(const PlannedNote& note) {
  const int key = static_cast<int>(std::lround(note.pitch));
  const double share = bend_range_ && note.bends ? (note.pitch - key) / *bend_range_ : 0;
  const int bend = std::min(static_cast<int>(std::lround(MidiMessage::kUnbent * (1 + share))),
                            2 * MidiMessage::kUnbent - 1);
  const int channel = ChooseChannel(note.channels, bend);
  const bool rebent = std::exchange(channels_[channel].bend, bend) != bend;
  channels_[channel].last_note = ++notes_;
  CutOff(note.tick, [&](const Sounding& other) {
    return other.channel == channel && (rebent || other.key == key);
  });
  // With every note, since the synthesizer may have been plugged in just now.
  if (rebent || (bend_range_ && note.bends))
    messages_.push_back({note.tick, MidiMessage::Bend(channel, bend)});
  messages_.push_back(
      {note.tick, MidiMessage::Of(MidiMessage::kNoteOn, channel, key, note.velocity)});
  const Tick end = note.tick + note.length;
  sounding_.insert(std::ranges::upper_bound(sounding_, end, {}, &Sounding::end),
                   {channel, key, end});
}

}  // namespace temblor::midi
