#pragma once

#include <span>
#include <vector>

#include "engine/synthesis/feeds.h"
#include "engine/synthesis/local_reverb.h"
#include "engine/synthesis/path_match.h"
#include "engine/synthesis/surround_reverb.h"

namespace temblor {

// Gives one instrument's bus its gain and its reverb, and adds it to the feeds.
class BusReturn {
 public:
  BusReturn(const Scene& scene, const InstrumentSpec& instrument, std::span<const Feed> feeds,
            bool mixed_down);

  void Add(const Sound& sound, Tick tick, std::span<const Signal> bus, std::span<Signal> feeds);
  void CarryOn(const BusReturn& before, const PathMatch::Indices& signals);

 private:
  // Each signal of the bus has one reverb or the other.
  struct Strip {
    int feed;
    std::optional<LocalReverb> local;
    int outlet = 0;
    std::vector<LocalReverb> dying;  // Those from before edits that renumbered its speaker.
  };

  std::vector<Strip> strips_;
  SurroundReverb surround_;
  Smoother gain_;
  Smoother reverb_mix_;
  Smoother reverb_tail_;

  // Scratch, as the bus has them.
  std::vector<GainRamp> gains_;
  SignalVector amplified_;
};

}  // namespace temblor
