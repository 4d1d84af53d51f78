#pragma once

#include <map>
#include <vector>

#include "engine/synthesis/dbap_panner.h"
#include "engine/synthesis/feeds.h"
#include "engine/synthesis/ring_panner.h"
#include "engine/synthesis/vbap_panner.h"

namespace temblor {

// Gives one instrument's voices their gains in its bus, each room by its own law. A law always
// works on its whole room, so a speaker's gain does not depend on which others are here.
class Panner {
 public:
  Panner(const Scene& scene, const InstrumentSpec& instrument, const Channels& channels);

  const BusPlan& bus() const { return bus_; }
  // Whether the voices must be in 3-D.
  bool needs_directions() const { return !vbap_.empty() || !dbap_.empty() || !harmonics_.empty(); }

  // Sets the gains at the end of a tick, and gives them with those at its start.
  MixPlan Pan(const PannedVoices& voices, Gains& from, Gains& to) const;

 private:
  // A subwoofer and the reverb hear every voice in full.
  struct Unpanned {
    int row;
    bool by_distance;
  };
  struct Harmonic {
    int row;
    int channel;
  };

  void AddRow(const RoomSpec& room, const Feed& feed);
  void PanByVbap(const PannedVoices& voices, Gains& gains) const;
  void PanDense(const PannedVoices& voices, GainMatrix& dense) const;

  BusPlan bus_;
  float coherence_;  // See CoherenceOf.
  int rows_ = 0;
  std::vector<VbapPanner> vbap_;
  std::vector<CornerPlayers> players_;  // Of each of those.
  std::map<int, DbapPanner> dbap_;      // By room.
  RingPanner ring_;
  std::vector<Unpanned> unpanned_;
  std::vector<Harmonic> harmonics_;
};

}  // namespace temblor
