#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include <sys/types.h>

#include "base/midi_packets.h"

namespace temblor {

struct MidiPort {
  MidiSystem system = MidiSystem::kAlsa;
  std::string name;

  bool operator==(const MidiPort&) const = default;
};

struct HeardMidi {
  MidiPort port;
  MidiMessage message;
};

// The MIDI inputs or outputs of ALSA and JACK, either of which may be absent, and come and go. Each
// system has a process to itself, which is started again when it ends. One thread may use this.
class MidiPorts {
 public:
  explicit MidiPorts(MidiDirection direction);
  MidiPorts(const MidiPorts&) = delete;
  MidiPorts& operator=(const MidiPorts&) = delete;
  // Ends every note that sounds.
  ~MidiPorts();

  // Call it often. Waits up to `timeout` for news, and gives what the open inputs have heard.
  std::vector<HeardMidi> Poll(std::chrono::milliseconds timeout);

  // Whether both systems have answered, so that what is not listed is not there.
  bool known() const;
  bool has_system() const;
  // ALSA's come first.
  std::vector<MidiPort> listed() const;
  std::vector<MidiPort> opened() const;
  // The virtual port that other programs connect to, in each system.
  std::vector<MidiPort> own() const;

  // Keeps these open whenever they are there, and no others.
  void Want(std::span<const MidiPort> ports);
  // To every open output. They must be in the order of their times.
  void Play(std::span<const TimedMidi> messages);

 private:
  struct Process {
    MidiSystem system;
    pid_t id = -1;
    int socket = -1;
    LocalTime start_at;
    bool answered = false;
    bool present = false;
    std::vector<std::string> listed;
    std::vector<std::string> opened;
    std::string wanted;
  };

  void Start(Process& process) const;
  static void End(Process& process);
  static void Read(Process& process, std::vector<HeardMidi>& heard);
  std::vector<MidiPort> Gather(std::vector<std::string> Process::*names) const;

  const MidiDirection direction_;
  std::array<Process, 2> processes_ = {{{MidiSystem::kAlsa}, {MidiSystem::kJack}}};
};

// For a message, where `has_system` is false.
inline constexpr char kNoMidiSystem[] =
    "JACK is not running, and ALSA's sequencer (/dev/snd/seq) cannot be opened";

}  // namespace temblor
