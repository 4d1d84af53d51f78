#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "engine/loudness/loudness_meter.h"
#include "engine/synthesis/renderer.h"
#include "tests/pieces/spectrogram.h"

namespace temblor::test {

// Plays a scene on all its speakers, and keeps measurements in place of the samples.
class Audition {
 public:
  explicit Audition(const std::shared_ptr<const Scene>& scene);

  // One that goes on from here, with its measurements empty.
  Audition Fork() const;

  // These take effect in the next tick.
  void Apply(Input input) { inputs_.push_back(std::move(input)); }
  void Visit() { Apply({.kind = Input::Kind::kTrigger, .target = "entrance", .values = {60}}); }
  // A whole number of kColumnTime.
  Audition& Play(Ticks length);

  Loudness loudness() const { return meter_.Result(); }
  // Of the sum of the speakers.
  const Spectrogram& spectrogram() const { return spectrogram_; }
  Ticks limited() const { return limited_; }
  // How often an instrument has gone wrong and carried on.
  int faults() const;

 private:
  Audition(Engine engine, Renderer renderer);

  Engine engine_;
  Renderer renderer_;
  LoudnessMeter meter_;
  std::vector<Input> inputs_;
  Spectrogram spectrogram_;
  Ticks limited_{0};
};

}  // namespace temblor::test
