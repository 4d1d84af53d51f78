#pragma once

#include <cstdint>

namespace temblor {

// One of the channel messages that Temblor takes or sends.
struct MidiMessage {
  enum Kind : uint8_t { kNoteOff = 0x80, kNoteOn = 0x90, kControl = 0xB0, kBend = 0xE0 };

  static constexpr int kChannels = 16;
  static constexpr int kUnbent = 0x2000;

  uint8_t status = 0;
  uint8_t first = 0;   // The note or the control.
  uint8_t second = 0;  // Its velocity or value.

  // Channels count from 1.
  static MidiMessage Of(Kind kind, int channel, int first, int second) {
    return {static_cast<uint8_t>(kind | (channel - 1)), static_cast<uint8_t>(first),
            static_cast<uint8_t>(second)};
  }
  static MidiMessage NoteOff(int channel, int note) { return Of(kNoteOff, channel, note, 64); }
  static MidiMessage Bend(int channel, int bend) {
    return Of(kBend, channel, bend & 0x7F, bend >> 7);
  }

  int kind() const { return status & 0xF0; }
  int channel() const { return (status & 0x0F) + 1; }
  int bend() const { return second << 7 | first; }
  bool starts_note() const { return kind() == kNoteOn && second > 0; }
  bool ends_note() const { return kind() == kNoteOff || (kind() == kNoteOn && second == 0); }
  bool is_known() const {
    return (starts_note() || ends_note() || kind() == kControl || kind() == kBend) &&
           (first | second) < 0x80;
  }

  bool operator==(const MidiMessage&) const = default;
};

}  // namespace temblor
