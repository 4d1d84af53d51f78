#pragma once

#include <optional>
#include <vector>

#include "engine/expression/machine.h"
#include "engine/model/oscillators.h"
#include "engine/models/equations/compiling/plan.h"
#include "engine/voices/bells.h"
#include "engine/voices/sampler.h"
#include "engine/voices/wave.h"

namespace temblor::equations {

// Sounds an instrument's voices, from what its machine computes. Sines come before bells among the
// tones, and waves before samples among the signals.
class VoicePlayer {
 public:
  // A voice that is silent, because one of its keys is not a number.
  struct BadKey {
    int voice = 0;
    int copy = 0;
    int key = 0;  // A VoiceKey, or kVoiceKeys for a partial.
  };

  // `plan` must outlive this.
  explicit VoicePlayer(const Plan& plan);

  void BeginTick(double rate_hz);
  void AfterStep(expression::Machine& machine) {
    Wave* wave = waves_.data();
    for (const Variable& signal : signals_) {
      for (int copy = 0; copy < copies_; ++copy) (wave++)->Push(machine.Get(signal, copy));
    }
    for (const int voice : struck_) {
      if (machine.Get(plan_.voices[voice].any_struck) != 0) Strike(voice, machine);
    }
  }
  // Gives one of the keys that were bad in this tick.
  std::optional<BadKey> EndTick(expression::Machine& machine, Sound& sound);

  // A state of the copy is about to jump.
  void Interrupt(int copy);
  // The copy has started again, so its voices fade out before they follow.
  void Rest(int copy, expression::Machine& machine);

  void Transfer(StateArchive& archive);
  // Takes the phases and the ringing notes of the voices that an edit has left in their places.
  void CarryOn(VoicePlayer& before);

  static Cost Estimate(const Plan& plan, double rate_hz);

 private:
  void Strike(int voice, expression::Machine& machine);
  void StrikeBell(int voice, int copy, const expression::Machine& machine);
  Sampler::Note NoteOf(int voice, int copy, const expression::Machine& machine) const;
  Location LocationOf(int voice, int copy, const expression::Machine& machine) const;
  void PlaceSines(int voice, const expression::Machine& machine, size_t& first,
                  Placement& placement);
  void CarrySinesAndWaves(const VoicePlayer& before);
  void NoteBadKey(int voice, const expression::Machine& machine);

  const Plan& plan_;
  const int copies_;
  std::vector<int> struck_;
  std::vector<Variable> signals_;
  PaddedVector<float> hz_;
  Oscillators oscillators_;
  Bells bells_;
  std::vector<Wave> waves_;
  Sampler sampler_;

  // Within a tick.
  uint32_t tick_ = 0;
  std::vector<uint32_t> struck_in_;  // The last tick, for each copy of each voice.
  std::optional<BadKey> bad_key_;
  std::vector<StruckNote> notes_;
};

}  // namespace temblor::equations
