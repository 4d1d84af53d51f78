#pragma once

#include <array>
#include <vector>

#include "engine/synthesis/bank.h"
#include "engine/synthesis/panner.h"
#include "engine/synthesis/path_match.h"
#include "engine/synthesis/shedder.h"
#include "engine/timeline/engine.h"

namespace temblor {

// Plays each instrument's voices into the speakers that hear it. Unless it sheds voices it
// remembers only the last tick, so several mixers can each take a stretch of one piece.
class Mixer {
 public:
  Mixer(const Scene& scene, const Channels& channels);

  void Mix(const TickSound& sound, Buses& buses);

  // Takes which voices are shed.
  void CarryOn(const Mixer& before, const PathMatch& match);

  void LimitVoices(VoiceLimit limit) { limit_ = limit; }
  int voices_sounding() const;
  int voices_shed() const;

 private:
  // The tones or the signals of one instrument.
  class Voices {
   public:
    // Whether there are any, or were in the last tick. Most instruments have only one kind.
    bool Any(const PaddedVector<float>& level) const {
      return !level.empty() || !ends_[newest_].columns.empty();
    }
    // `level` takes the place of the placement's own.
    MixPlan Plan(const PaddedVector<float>& level, const Placement& placement, const Sound& sound,
                 const Panner& panner);
    // Those that are not silent at both ends of the tick.
    int sounding() const;

   private:
    std::array<Gains, 2> ends_;
    int newest_ = 0;
    PannedVoices audible_;
  };

  struct Strip {
    Panner panner;
    Shedder shedder;
    Voices tones;
    Voices signals;
  };

  std::vector<Strip> strips_;
  VoiceLimit limit_;
  Bank bank_;
};

}  // namespace temblor
