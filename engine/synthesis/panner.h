#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "engine/synthesis/dbap_panner.h"
#include "engine/synthesis/feeds.h"
#include "engine/synthesis/ring_panner.h"

namespace temblor {

// Gives one instrument's voices their gains in its bus, each room by its own law. A law always
// works on its whole room, so a speaker's gain does not depend on which others are here.
class Panner {
 public:
  Panner(const Scene& scene, const InstrumentSpec& instrument, const Channels& channels);

  const BusPlan& bus() const { return bus_; }
  // Whether the voices must be in 3-D.
  bool needs_directions() const { return !vbap_.empty() || !dbap_.empty() || !harmonics_.empty(); }

  // The dense gains must have room for all of the voices in this many rows.
  int rows() const { return rows_; }
  void Pan(const PannedVoices& voices, Gains& gains) const;

 private:
  struct VbapRoom {
    std::shared_ptr<const Vbap> law;
    std::vector<int> signals;  // By speaker, its place in the bus, or -1.
  };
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
  void PanSparse(const PannedVoices& voices, GainLists& lists) const;

  BusPlan bus_;
  float coherence_;  // See CoherenceOf.
  int rows_ = 0;
  std::map<int, VbapRoom> vbap_;  // Both by room.
  std::map<int, DbapPanner> dbap_;
  RingPanner ring_;
  std::vector<Unpanned> unpanned_;
  std::vector<Harmonic> harmonics_;
};

}  // namespace temblor
