#pragma once

#include <span>
#include <vector>

#include "engine/synthesis/channels.h"
#include "engine/synthesis/mixer.h"
#include "engine/synthesis/output_stage.h"

namespace temblor {

// Turns the engine's ticks into samples for some of the speakers. What it remembers (filters,
// reverb, limiter) owes nothing to other speakers, and fades, so a speaker's signal does not depend
// on who renders it or since when. A copy carries on as the original would. It allocates: keep it
// off the audio callback.
class Renderer {
 public:
  Renderer(const Scene& scene, const Channels& channels)
      : mixer_(scene, channels), output_(scene, channels) {}

  int channels() const { return output_.channels(); }

  // Writes kFramesPerTick interleaved frames, always finite and within ±1.
  void Render(const TickSound& sound, std::span<float> frames) {
    mixer_.Mix(sound, buses_);
    output_.Finish(sound, buses_, frames);
  }

  // For binaural channels. The listener glides there.
  void MoveListener(const Listener& listener) { output_.MoveListener(listener); }

  // The peak of each of Channels::speakers since the last call.
  std::vector<float> TakePeaks() { return output_.TakePeaks(); }

  // For a computer that cannot keep up: fades out all but the loudest sine voices of each
  // instrument.
  void LimitVoices(VoiceLimit limit) { mixer_.LimitVoices(limit); }
  // In the last tick, over all instruments.
  int voices_sounding() const { return mixer_.voices_sounding(); }
  int voices_shed() const { return mixer_.voices_shed(); }

  // Its two halves, for a caller that runs them on different threads.
  const Mixer& mixer() const { return mixer_; }
  OutputStage& output() { return output_; }

 private:
  Mixer mixer_;
  OutputStage output_;
  Buses buses_;
};

// How long a renderer must have run for its samples to be those of one that always has, to within
// -120 dBFS: under a second, unless a reverb is on in `sound`.
Ticks SettlingTime(const TickSound& sound);

}  // namespace temblor
