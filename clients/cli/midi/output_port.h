#pragma once

#include <optional>
#include <span>
#include <string>

#include "base/midi_ports.h"

namespace temblor::midi {

// Where the notes go: a port that may come and go, or else virtual ones. It logs each change.
class OutputPort {
 public:
  // `name` is all or part of the port's.
  explicit OutputPort(std::optional<std::string> name) : name_(std::move(name)) {}

  // Call it often.
  void Poll(std::chrono::milliseconds timeout);
  void Play(std::span<const TimedMidi> messages) { ports_.Play(messages); }

 private:
  void Choose();
  std::optional<std::string> Describe() const;

  const std::optional<std::string> name_;
  MidiPorts ports_{MidiDirection::kOut};
  std::optional<MidiPort> chosen_;
  std::string logged_;
};

}  // namespace temblor::midi
