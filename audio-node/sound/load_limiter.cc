#include "audio-node/sound/load_limiter.h"

#include <algorithm>

namespace temblor::node {
namespace {

constexpr Seconds kLoadWindow{0.05};
// With rendering this far behind, the window is cut short, before the queue of sound runs dry.
constexpr Seconds kMostBehind{0.015};
// The rest is kept for a crossfade, and for the network's and the device's threads.
constexpr double kHighLoad = 0.8;
constexpr double kTargetLoad = 0.6;
constexpr int kFewestVoices = 8;
// In lengths of the sound. One long wait for the processor is no reason to shed voices.
constexpr double kLongestWork = 4;

}  // namespace

void LoadLimiter::Add(Seconds work, Seconds sound, int sounding, int shed) {
  work_ += std::min(work, kLongestWork * sound);
  sound_ += sound;
  if (sound_ < kLoadWindow && work_ - sound_ < kMostBehind) return;
  const double load = work_ / sound_;
  work_ = sound_ = {};
  load_ += (std::min(load, 1.0) - load_) / 8;

  if (load > kHighLoad) {
    const int voices = std::min(sounding, most_voices_.value_or(sounding));
    most_voices_ = std::max<int>(kFewestVoices, voices * kTargetLoad / load);
  } else if (load < kTargetLoad && most_voices_) {
    *most_voices_ += *most_voices_ / 32 + 1;
    if (shed == 0) most_voices_.reset();
  }
}

}  // namespace temblor::node
