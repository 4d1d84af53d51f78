#include "engine/models/lattice/synths.h"

#include <algorithm>
#include <utility>

namespace temblor::lattice {
namespace {

// The level of a lone particle at full volume. At the default volumes, the two synths together are
// as loud as the other instruments.
constexpr double kAdditiveLevel = 0.2;
constexpr double kBellLevel = 0.4;

constexpr double kDeviationHzPerWidth = 1000;

}  // namespace

Synths::Synths(const Parameters& parameters, const Network& network,
               const std::optional<Scale>& scale)
    : parameters_(parameters),
      network_(network),
      striker_(parameters),
      additive_tuning_(parameters, Tuning::Synth::kAdditive, scale),
      bell_tuning_(parameters, Tuning::Synth::kBells, scale),
      spread_(parameters) {
  Changed();
}

void Synths::Changed() {
  const Parameters& p = parameters_;
  const auto axis_if = [&p](string_view on, string_view axis) {
    return p.Switch(on) ? std::optional(p.Integer(axis)) : std::nullopt;
  };
  settings_ = {
      .additive = p.Switch("additive"),
      .bells = p.Switch("bells"),
      .am_axis = axis_if("am", "am_axis"),
      .fm_axis = axis_if("fm", "fm_axis"),
      .bell_axis = p.Integer("bell_axis"),
      .additive_level = static_cast<float>(kAdditiveLevel * p.Number("additive_volume")),
      .bell_level = static_cast<float>(kBellLevel * p.Number("bell_volume")),
      .bell_fall = static_cast<float>(1 / (kTickRate * p.Number("bell_decay_s"))),
      .deviation_hz = static_cast<float>(kDeviationHzPerWidth * p.Number("fm_width")),
      .fm_ratio = static_cast<float>(p.Number("fm_ratio")),
      .position = static_cast<float>(p.Number("position")),
      .pan_width = static_cast<float>(p.Number("pan_width")),
      .reverb_mix = static_cast<float>(p.Number("reverb_mix")),
      .reverb_tail = static_cast<float>(p.Number("reverb_tail")),
  };
  if (settings_.additive) additive_tuning_.Changed();
  if (settings_.bells) bell_tuning_.Changed();
  envelopes_.resize(settings_.bells ? network_.shape().count() : 0);
}

void Synths::Advance(Sound& sound) {
  if (settings_.additive || settings_.bells) Place();
  PlayAdditive();
  PlayBells();
  Voices::Describe(additive_, bells_, sound.tones);
  sound.sigma = spread_.Advance();
  sound.reverb_mix = settings_.reverb_mix;
  sound.reverb_tail = settings_.reverb_tail;
}

void Synths::Place() {
  const Shape& shape = network_.shape();
  if (std::exchange(placed_shape_, shape) != shape || rest_pans_.empty()) {
    rest_pans_.resize(shape.count());
    for (int particle = 0; particle < shape.count(); ++particle) {
      rest_pans_[particle] = static_cast<float>(shape.Pan(shape.Coordinate(particle, 0), 0));
    }
  }
  positions_.resize(shape.count());
  Narrow(network_.displacements(0), static_cast<float>(shape.pan_per_spacing()), positions_);
  PlaceOnRing(rest_pans_, settings_.position, settings_.pan_width, positions_);
}

void Synths::PlayAdditive() {
  levels_.resize(settings_.additive ? network_.shape().count() : 0);
  if (settings_.am_axis) {
    Narrow(network_.displacements(*settings_.am_axis), 1, levels_);
  } else {
    std::fill(levels_.begin(), levels_.end(), 1.0F);
  }
  ScaleSwings(additive_tuning_.weights(), settings_.additive_level, levels_);

  deviations_.resize(settings_.fm_axis ? levels_.size() : 0);
  if (settings_.fm_axis) {
    Narrow(network_.displacements(*settings_.fm_axis), settings_.deviation_hz, deviations_);
  }
  additive_.Advance({additive_tuning_.hz(), levels_, positions_}, deviations_, settings_.fm_ratio);
}

void Synths::PlayBells() {
  FallEnvelopes(settings_.bell_fall, envelopes_);
  if (settings_.bells) {
    const int axis = settings_.bell_axis;
    for (const int i : network_.crossings(axis)) {
      const double strength = striker_.Strength(i, network_.Velocity(axis, i), network_.Held(i));
      envelopes_[i] = std::max(envelopes_[i], static_cast<float>(strength));
    }
  }
  BellLevels(envelopes_, bell_tuning_.weights(), settings_.bell_level, bell_levels_);
  bells_.Advance({bell_tuning_.hz(), bell_levels_, positions_});
}

void Synths::Transfer(StateArchive& archive) {
  additive_.Transfer(archive);
  bells_.Transfer(archive);
  archive.Fields(envelopes_, 0, 1);
  spread_.Transfer(archive);
}

}  // namespace temblor::lattice
