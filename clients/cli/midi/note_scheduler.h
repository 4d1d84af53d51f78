#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "base/midi_message.h"
#include "engine/core/time.h"

namespace temblor::midi {

struct PlannedNote {
  Tick tick;
  double pitch = 60;  // As MIDI counts, and maybe between two semitones.
  int velocity = 100;
  Ticks length{100};
  std::vector<int> channels;  // It takes one of these.
  bool bends = false;
};

struct TickMessage {
  Tick tick;
  MidiMessage message;

  bool operator==(const TickMessage&) const = default;
};

// Gives each note a channel, a start and an end. Messages come out in the order of their ticks.
class NoteScheduler {
 public:
  NoteScheduler(std::optional<double> bend_range, int most_per_second);

  // `notes` are in order, and with them all before `until` are known.
  std::vector<TickMessage> Advance(std::span<const PlannedNote> notes, Tick until);
  // Ends every note where the last call left off. Any tick may come next.
  std::vector<TickMessage> Release();

  // For being over the rate.
  int64_t left_out() const { return left_out_; }

 private:
  struct Sounding {
    int channel = 0;
    int key = 0;
    Tick end;
  };
  struct Channel {
    int bend = MidiMessage::kUnbent;
    int64_t last_note = 0;  // In the count of notes.
  };

  bool Admit(Tick tick);
  void Start(const PlannedNote& note);
  int ChooseChannel(std::span<const int> channels, int bend) const;
  void EndBy(Tick tick);
  template <typename Condition>
  void CutOff(Tick tick, Condition condition);

  const std::optional<double> bend_range_;
  const int most_per_second_;
  std::vector<Sounding> sounding_;  // By their ends.
  std::array<Channel, MidiMessage::kChannels + 1> channels_;
  std::vector<TickMessage> messages_;
  Tick reached_;
  int64_t notes_ = 0;

  std::optional<Tick> credited_at_;
  double credit_ = 0;  // In notes.
  int64_t left_out_ = 0;
};

}  // namespace temblor::midi
