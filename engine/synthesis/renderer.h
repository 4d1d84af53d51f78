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

  // For a new renderer: takes what one of the scene before an edit remembers.
  void CarryOn(const Renderer& before, const PathMatch& match) {
    mixer_.CarryOn(before.mixer_, match);
    output_.CarryOn(before.output_, match);
  }
  // Leads each instrument over from what that one has just mixed, so that no break gets into the
  // reverb.
  struct Blend {
    const Renderer& before;
    const PathMatch& match;
    GainRamp share;  // Of our own.
  };

  // Writes kFramesPerTick interleaved frames, always finite and within ±1.
  void Render(const TickSound& sound, std::span<float> frames, const Blend* blend = nullptr) {
    mixer_.Mix(sound, buses_);
    if (blend != nullptr) BlendBuses(*blend);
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
  void BlendBuses(const Blend& blend);

  Mixer mixer_;
  OutputStage output_;
  Buses buses_;
};

// How long a renderer must have run for its samples to be those of one that always has, to within
// -120 dBFS: under a second, unless a reverb is on in `sound`.
Ticks SettlingTime(const TickSound& sound);
// With the longest reverb.
Ticks LongestSettlingTime();

}  // namespace temblor
