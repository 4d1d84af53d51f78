#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/midi_packets.h"

class RtMidi;
struct _jack_client;  // NOLINT(bugprone-reserved-identifier)

namespace temblor {

// The inputs or the outputs of ALSA or JACK, through RtMidi. It may hang or crash when JACK stops,
// and prints complaints, so only RunMidiProcess uses it.
class MidiDriver {
 public:
  // Null if the system is not there. What the inputs hear is sent to `socket`.
  static std::unique_ptr<MidiDriver> Open(MidiSystem system, MidiDirection direction, int socket);
  ~MidiDriver();

  // Once this is so, nothing else may be called, not even the destructor.
  bool lost() const { return lost_; }

  // Other programs' ports and the devices'.
  std::vector<std::string> List();
  // Closes every port but these, and gives those of them that are open. One may be OwnMidiPort.
  std::vector<std::string> Keep(std::span<const std::string> wanted);

  void Send(MidiMessage message);
  // How long a message takes to a synthesizer's loudspeakers, as far as the system knows.
  std::chrono::nanoseconds Latency() const;

 private:
  struct Link;

  MidiDriver(MidiSystem system, MidiDirection direction, int socket);
  // Shared, because the destructor of RtMidi itself is not public.
  std::shared_ptr<RtMidi> MakeClient(const std::string& name) const;
  std::unique_ptr<Link> MakeLink(const std::string& port);
  bool Connect(const Link& link) const;

  const MidiSystem system_;
  const MidiDirection direction_;
  const int socket_;
  // RtMidi does not tell whether JACK runs, whether a connection holds, or the latency.
  _jack_client* jack_ = nullptr;
  std::atomic<bool> lost_ = false;
  std::shared_ptr<RtMidi> lister_;
  std::map<std::string, std::unique_ptr<Link>> links_;  // By the other port's name.
  int links_made_ = 0;
};

// The virtual port that other programs connect to.
const char* OwnMidiPort(MidiDirection direction);

}  // namespace temblor
