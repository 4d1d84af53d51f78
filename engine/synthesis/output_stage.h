#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/synthesis/channels.h"
#include "engine/synthesis/fold.h"
#include "engine/synthesis/limiter.h"
#include "engine/synthesis/reverb.h"
#include "engine/synthesis/speaker_filters.h"
#include "engine/synthesis/speaker_trim.h"
#include "engine/timeline/engine.h"

namespace temblor {

// From the instruments' buses to finished frames: gain and reverb, the room's trims, the filters,
// the fold-down and the limiter, in that order.
class OutputStage {
 public:
  OutputStage(const Scene& scene, const Channels& channels);

  int channels() const { return folded_.channels(); }
  void Finish(const TickSound& sound, const Buses& buses, std::span<float> frames);
  std::vector<float> TakePeaks();

 private:
  struct Return {
    std::vector<int> speakers;  // The indices of those that hear the instrument.
    std::vector<Reverb> reverbs;
    Glide gain;
    Glide reverb_mix;
    Glide reverb_tail;
  };

  void AddInstrument(const Sound& sound, const std::vector<Signal>& bus, Return& state);

  std::vector<Return> returns_;
  std::vector<SpeakerTrim> trims_;
  SpeakerFilters filters_;
  std::optional<Fold> fold_;
  Limiter limiter_;
  std::vector<float> peaks_;

  // Scratch.
  std::vector<Signal> sums_;
  FrameBlock speakers_;
  FrameBlock folded_;
  PaddedVector<float> tick_peaks_;
};

}  // namespace temblor
