#pragma once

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
  // The tones or the signals of one instrument. Only the audible ones are panned, side by side, so
  // that silent voices cost next to nothing wherever they lie.
  class Voices {
   public:
    // `level` takes the place of the placement's own.
    MixPlan Plan(const PaddedVector<float>& level, const Placement& placement, const Sound& sound,
                 const Panner& panner);
    int sounding() const { return static_cast<int>(audible_.size()); }

   private:
    void GatherIn3d(const Placement& placement, const Sound& sound);

    Gains from_;
    Gains to_;
    std::vector<int32_t> last_column_;  // Of every voice.
    // Of those that are not silent at both ends of the tick.
    std::vector<MixPlan::Entry> entries_;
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
};

}  // namespace temblor
