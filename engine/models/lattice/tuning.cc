#include "engine/models/lattice/tuning.h"

#include <utility>

#include "engine/core/names.h"
#include "engine/math/portable.h"
#include "engine/math/random.h"
#include "engine/model/oscillators.h"
#include "engine/models/lattice/shape.h"

namespace temblor::lattice {
namespace {

// Pitches stop at about a thousandth of a hertz, however far down a scale goes.
constexpr double kLowestInterval = -14;

double RatioOf(double interval) {
  return portable::Exp(std::clamp(interval, kLowestInterval, -kLowestInterval));
}

string_view RootName(Tuning::Synth synth) {
  return synth == Tuning::Synth::kBells ? "bell_root_hz" : "additive_root_hz";
}

}  // namespace

absl::StatusOr<std::optional<Scale>> LoadScaleFile(const Parameters& parameters,
                                                   const Assets& assets) {
  const std::string& name = parameters["scale_file"].file;
  if (name.empty()) return std::optional<Scale>();
  ASSIGN_OR_RETURN(const string_view text, FindText(assets, name));
  absl::StatusOr<Scale> scale = Scale::FromScala(text);
  RETURN_IF_ERROR(Within(absl::StrCat("scale_file: ", Quoted(name)), scale.status()));
  return std::optional<Scale>(*std::move(scale));
}

Tuning::Tuning(const Parameters& parameters, Synth synth, std::optional<Scale> from_file)
    : controls_{parameters},
      sides_{parameters},
      synth_(synth),
      from_file_(std::move(from_file)),
      root_hz_(parameters[RootName(synth)]),
      interval_changes_(parameters, {"scale", "additive_tuning", "degree_stride", "degree",
                                     "detune_cents", "scatter_cents", "rolloff_db"}),
      other_changes_(parameters, {RootName(synth), "ceiling_hz", "volume"}) {}

void Tuning::Changed() {
  const bool retuned = interval_changes_.Fired();
  if (!other_changes_.Fired() && !retuned) return;
  if (retuned) ChooseScale();
  const int count = Shape::Of(sides_).count();
  const int before = std::exchange(below_ceiling_, CountBelowCeiling(count));
  if (retuned || before != below_ceiling_) WorkOutRatios(count);

  hz_.resize(count);
  weights_.resize(count);
  for (int particle = 0; particle < count; ++particle) {
    hz_[particle] = static_cast<float>(Hz(ratios_[particle]));
    const auto volume = static_cast<float>(portable::FlushTiny(controls_.volume.item(particle)));
    weights_[particle] = shares_[particle] * NyquistFade(hz_[particle]) * volume;
  }
}

int Tuning::CountBelowCeiling(int count) const {
  const double ceiling = portable::Log(controls_.ceiling_hz.number / root_hz_.number);
  const auto stride = static_cast<int>(controls_.degree_stride.number);
  int below = 1;
  while (below < count && scale_.Interval(below * stride) <= ceiling + 1e-9) ++below;
  return below;
}

void Tuning::WorkOutRatios(int count) {
  // From decibels per octave to a power of the frequency.
  const double slope = controls_.rolloff_db.number * std::numbers::ln10 / 20 / std::numbers::ln2;
  ratios_.resize(count);
  shares_.resize(count);
  double power = 0;
  for (int particle = 0; particle < count; ++particle) {
    const double interval = Interval(particle, 0);
    ratios_[particle] = RatioOf(interval);
    const double share = portable::Exp(-slope * std::clamp(interval, 0.0, -kLowestInterval));
    shares_[particle] = static_cast<float>(share);
    power += share * share;
  }
  const auto scaling = static_cast<float>(1 / std::sqrt(power));
  for (float& share : shares_) share *= scaling;
}

void Tuning::ChooseScale() {
  if (synth_ == Synth::kAdditive && controls_.additive_tuning.integer() == 0) {
    scale_ = Scale(Scale::Kind::kHarmonics);
  } else {
    scale_ = from_file_ ? *from_file_ : Scale(controls_.scale.choice<Scale::Kind>());
  }
}

double Tuning::Interval(int particle, int steps) const {
  const double degree = particle % below_ceiling_ * controls_.degree_stride.number +
                        controls_.degree.item(particle) + steps;
  const double scatter = Random(particle).Between(-1, 1) * controls_.scatter_cents.number;
  return scale_.Interval(static_cast<int>(degree)) +
         (controls_.detune_cents.item(particle) + scatter) * (std::numbers::ln2 / 1200);
}

double Tuning::Hz(double ratio) const {
  return std::min<double>(root_hz_.number * ratio, kSilentFromHz);
}

double Tuning::HzAbove(int particle, int steps) const {
  return Hz(RatioOf(Interval(particle, steps)));
}

}  // namespace temblor::lattice
