// What a MidiPorts and its processes say to each other. A packet's first byte is its kind.
#pragma once

#include <optional>
#include <string>

#include "base/clock.h"
#include "base/midi_message.h"
#include "engine/core/status.h"

namespace temblor {

enum class MidiSystem { kAlsa, kJack };
enum class MidiDirection { kIn, kOut };

struct TimedMidi {
  LocalTime time;  // When it is to sound.
  MidiMessage message;

  bool operator==(const TimedMidi&) const = default;
};

enum class MidiPacket : char {
  // To the process.
  kWanted,  // The ports to keep open, a line each.
  kPlay,    // TimedMidi, any number of them.
  // From it.
  kListed,  // The ports that there are, a line each.
  kOpened,  // Those of the wanted ones that are open.
  kAbsent,  // The system is not there.
  kHeard,   // A MidiMessage, and then its port's name.
};

inline constexpr size_t kMostMidiPacketBytes = 1 << 16;

// Never waits, locks or allocates. Tells whether there was room for it.
bool SendMidiPacket(int socket, MidiPacket kind, string_view body, string_view more = {});

struct ReceivedMidiPacket {
  MidiPacket kind;
  std::string body;
};

// Never waits. Gives nothing if no packet is there, and an error once the other end has gone.
absl::StatusOr<std::optional<ReceivedMidiPacket>> ReceiveMidiPacket(int socket);

}  // namespace temblor
