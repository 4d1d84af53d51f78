#include "clients/cli/score/midi_file.h"

#include <algorithm>
#include <cmath>

namespace temblor::cli {
namespace {

constexpr int kMelodicChannels = 15;
constexpr int kDrumChannel = 9;
constexpr int kPanControl = 10;

enum MidiStatus {
  kNoteOff = 0x80,
  kNoteOn = 0x90,
  kControl = 0xb0,
  kPitchBend = 0xe0,
  kMetaEvent = 0xff
};
enum MidiMeta { kTrackName = 0x03, kPort = 0x21, kEndOfTrack = 0x2f, kTempo = 0x51 };

std::string BigEndian(uint64_t number, int bytes) {
  std::string text;
  while (bytes-- > 0) text.push_back(static_cast<char>(number >> (8 * bytes)));
  return text;
}

// Seven bits to a byte, with the top bit set in all but the last.
std::string VariableLength(uint64_t number) {
  std::string text(1, static_cast<char>(number & 0x7f));
  while ((number >>= 7) != 0) text.insert(text.begin(), static_cast<char>(number | 0x80));
  return text;
}

std::string Chunk(string_view type, string_view data) {
  return absl::StrCat(type, BigEndian(data.size(), 4), data);
}

}  // namespace

MidiTrack MidiTrack::ForPart(int index, string_view name) {
  MidiTrack track;
  const int turn = index % kMelodicChannels;
  track.channel_ = turn < kDrumChannel ? turn : turn + 1;
  track.Meta(0, kTrackName, name);
  track.Meta(0, kPort, BigEndian(index / kMelodicChannels % 128, 1));
  return track;
}

MidiTrack MidiTrack::Conductor(string_view title, double beats_per_minute) {
  MidiTrack track;
  track.Meta(0, kTrackName, title);
  track.Meta(0, kTempo, BigEndian(std::lround(60e6 / beats_per_minute), 3));
  return track;
}

void MidiTrack::NoteOn(int64_t time, int key, int velocity) {
  Event(time, {kNoteOn | channel_, key, velocity});
}

void MidiTrack::NoteOff(int64_t time, int key) { Event(time, {kNoteOff | channel_, key, 64}); }

void MidiTrack::Bend(int64_t time, double semitones) {
  const int bend =
      std::clamp(static_cast<int>(std::lround(0x2000 + semitones * 0x1000)), 0, 0x3fff);
  Event(time, {kPitchBend | channel_, bend & 0x7f, bend >> 7});
}

void MidiTrack::Pan(int64_t time, int position) {
  Event(time, {kControl | channel_, kPanControl, position});
}

std::string MidiTrack::Finish(int64_t time) && {
  Meta(time, kEndOfTrack, "");
  return Chunk("MTrk", events_);
}

void MidiTrack::Event(int64_t time, std::initializer_list<int> bytes) {
  events_ += VariableLength(time - time_);
  time_ = time;
  for (const int byte : bytes) events_.push_back(static_cast<char>(byte));
}

void MidiTrack::Meta(int64_t time, int type, string_view data) {
  Event(time, {kMetaEvent, type});
  absl::StrAppend(&events_, VariableLength(data.size()), data);
}

std::string MidiHeader(int tracks) {
  return Chunk("MThd", BigEndian(1, 2) + BigEndian(tracks, 2) + BigEndian(kPulsesPerBeat, 2));
}

}  // namespace temblor::cli
