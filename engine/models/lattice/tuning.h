#pragma once

#include <optional>
#include <vector>

#include "engine/core/padded_vector.h"
#include "engine/model/assets.h"
#include "engine/models/lattice/change_detector.h"
#include "engine/signal/scale.h"

namespace temblor::lattice {

// The scale in `scale_file`, if that names one.
absl::StatusOr<std::optional<Scale>> LoadScaleFile(const Parameters& parameters,
                                                   const Assets& assets);

// The pitch and the share of the loudness that each particle has in one of the two synths.
class Tuning {
 public:
  enum class Synth { kAdditive, kBells };

  // `parameters` must outlive this.
  Tuning(const Parameters& parameters, Synth synth, std::optional<Scale> from_file);

  void Changed();

  const PaddedVector<float>& hz() const { return hz_; }
  // With the volumes. The squares add up to 1 at most, so that a lattice is as loud whatever its
  // size.
  const PaddedVector<float>& weights() const { return weights_; }
  // The pitch that lies `steps` degrees above a particle's own.
  double HzAbove(int particle, int steps) const;

 private:
  void ChooseScale();
  int CountBelowCeiling(int count) const;
  void WorkOutRatios(int count);
  double Interval(int particle, int steps) const;
  double Hz(double ratio) const;

  struct Controls {
    const Parameters& all;
    const Value& scale = all["scale"];
    const Value& additive_tuning = all["additive_tuning"];
    const Value& degree_stride = all["degree_stride"];
    const Value& degree = all["degree"];
    const Value& detune_cents = all["detune_cents"];
    const Value& scatter_cents = all["scatter_cents"];
    const Value& ceiling_hz = all["ceiling_hz"];
    const Value& rolloff_db = all["rolloff_db"];
    const Value& volume = all["volume"];
  };

  const Controls controls_;
  const Sides sides_;
  const Synth synth_;
  const std::optional<Scale> from_file_;
  const Value& root_hz_;
  ChangeDetector interval_changes_;  // Costly: logarithms and powers for every particle.
  ChangeDetector other_changes_;

  Scale scale_{Scale::Kind::kHarmonics};
  int below_ceiling_ = 1;       // After this many particles, the pitches start again at the root.
  std::vector<double> ratios_;  // To the root.
  std::vector<float> shares_;
  PaddedVector<float> hz_;
  PaddedVector<float> weights_;
};

}  // namespace temblor::lattice
