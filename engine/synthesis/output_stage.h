#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/synthesis/bus_return.h"
#include "engine/synthesis/fold.h"
#include "engine/synthesis/limiter.h"
#include "engine/synthesis/speaker_filters.h"
#include "engine/synthesis/speaker_trim.h"
#include "engine/timeline/engine.h"

namespace temblor {

// What the limiter has done.
struct Limiting {
  double most_db = 0;  // The largest reduction, as a positive number.
  Tick most_at;
  Ticks duration{0};  // For which it took off 0.1 dB or more.
};

// From the instruments' buses to finished frames: gain and reverb, the room's trims, the filters,
// any mix-down and the limiter, in that order.
class OutputStage {
 public:
  OutputStage(const Scene& scene, const Channels& channels);

  int channels() const { return mixed_.channels(); }
  void Finish(const TickSound& sound, const Buses& buses, std::span<float> frames);
  void CarryOn(const OutputStage& before, const PathMatch& match);
  // Does nothing unless the channels are binaural.
  void MoveListener(const Listener& listener);

  // Both are of the ticks since the last call.
  std::vector<float> TakePeaks();
  Limiting TakeLimiting() { return std::exchange(limiting_, {}); }

 private:
  OutputStage(const Scene& scene, const Channels& channels, const std::vector<Feed>& feeds);
  void PlayOnHeadphones();
  void NoteLimiting(Tick tick);

  std::vector<BusReturn> returns_;
  std::vector<SpeakerTrim> trims_;
  SpeakerFilters filters_;
  std::optional<Fold> fold_;
  std::optional<Binaural> binaural_;
  std::vector<int> binaural_feeds_;
  std::vector<float> binaural_gains_;
  Limiter limiter_;
  std::vector<float> peaks_;
  Limiting limiting_;

  // Scratch.
  SignalVector sums_;
  FrameBlock feeds_;
  FrameBlock mixed_;
  PaddedVector<float> tick_peaks_;
};

}  // namespace temblor
