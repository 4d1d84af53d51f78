#pragma once

#include <optional>

#include "engine/models/equations/simulation.h"
#include "engine/models/equations/voice_player.h"

namespace temblor::equations {

// The last thing that went wrong in an instrument, for a person to be told.
class FaultLog {
 public:
  // Call once a tick.
  void Age() { ticks_ago_ += kind_ != kNone ? 1 : 0; }
  void NoteRestart() {
    kind_ = kRestarted;
    ticks_ago_ = 0;
  }
  void Note(const VoicePlayer::BadKey& bad_key);

  std::optional<Fault> Describe(const Simulation& simulation) const;

  void Transfer(StateArchive& archive, const System& system);

 private:
  enum Kind : uint8_t { kNone, kRestarted, kBadKey };

  uint8_t kind_ = kNone;
  int64_t ticks_ago_ = 0;
  VoicePlayer::BadKey bad_key_;
};

}  // namespace temblor::equations
