#include "engine/models/lattice/synths.h"

#include <algorithm>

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
    : controls_{parameters},
      network_(network),
      striker_(parameters),
      additive_tuning_(parameters, Tuning::Synth::kAdditive, scale),
      bell_tuning_(parameters, Tuning::Synth::kBells, scale),
      spread_(parameters) {
  Changed();
}

void Synths::Changed() {
  const auto axis_if = [](const Value& wanted, const Value& axis) {
    return wanted.on() ? std::optional(axis.integer()) : std::nullopt;
  };
  settings_ = {
      .additive = controls_.additive.on(),
      .bells = controls_.bells.on(),
      .am_axis = axis_if(controls_.am, controls_.am_axis),
      .fm_axis = axis_if(controls_.fm, controls_.fm_axis),
      .bell_axis = controls_.bell_axis.integer(),
      .additive_level = static_cast<float>(kAdditiveLevel * controls_.additive_volume.number),
      .bell_level = static_cast<float>(kBellLevel * controls_.bell_volume.number),
      .bell_fall = static_cast<float>(1 / (kTickRate * controls_.bell_decay_s.number)),
      .deviation_hz = static_cast<float>(kDeviationHzPerWidth * controls_.fm_width.number),
      .fm_ratio = static_cast<float>(controls_.fm_ratio.number),
      .position = static_cast<float>(controls_.position.number),
      .pan_width = static_cast<float>(controls_.pan_width.number),
      .pan_height = static_cast<float>(controls_.pan_height.number),
  };
  if (settings_.additive) additive_tuning_.Changed();
  if (settings_.bells) bell_tuning_.Changed();
  envelopes_.resize(settings_.bells ? network_.shape().count() : 0);
}

void Synths::Advance(Sound& sound) {
  if (settings_.additive || settings_.bells) {
    Pan();
  } else {
    elevations_.resize(0);  // As in a node that has just joined.
  }
  PlayAdditive();
  PlayBells(sound.notes);
  Voices::Play(additive_, bells_, sound.tones);
  sound.sigma = spread_.Advance();
}

void Synths::PlaceAtRest(bool raised) {
  const Shape& shape = placed_shape_ = network_.shape();
  rest_pans_.resize(shape.count());
  rest_heights_.resize(raised ? shape.count() : 0);
  for (int particle = 0; particle < shape.count(); ++particle) {
    rest_pans_[particle] = static_cast<float>(raised ? shape.StaggeredPan(particle)
                                                     : shape.Pan(shape.Coordinate(particle, 0), 0));
    if (raised)
      rest_heights_[particle] =
          static_cast<float>(1.0 * shape.Coordinate(particle, 2) / shape.size[2]);
  }
}

void Synths::Pan() {
  const Shape& shape = network_.shape();
  const bool raised = shape.size[2] > 1 && settings_.pan_height > 0;
  if (placed_shape_ != shape || rest_pans_.empty() || raised == rest_heights_.empty())
    PlaceAtRest(raised);
  const double pan_per_spacing = raised ? 1.0 / shape.size[0] : shape.pan_per_spacing();
  positions_.resize(shape.count());
  Narrow(network_.displacements(0), static_cast<float>(pan_per_spacing), positions_);
  PlaceOnRing(rest_pans_, settings_.position, settings_.pan_width, positions_);

  elevations_.resize(rest_heights_.size());
  if (!raised) return;
  Narrow(network_.displacements(2), 1.0F / static_cast<float>(shape.size[2]), elevations_);
  PlaceInHeight(rest_heights_, settings_.pan_height, elevations_);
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
  additive_.Follow({additive_tuning_.hz(), levels_, positions_, elevations_}, deviations_,
                   settings_.fm_ratio);
}

void Synths::PlayBells(std::vector<StruckNote>& notes) {
  FallEnvelopes(settings_.bell_fall, envelopes_);
  if (settings_.bells) {
    const int axis = settings_.bell_axis;
    for (const int i : network_.crossings(axis)) {
      const double strength = striker_.Strength(i, network_.Velocity(axis, i), network_.Held(i));
      // A bell that still rings louder than this does not sound again.
      if (!(envelopes_[i] < static_cast<float>(strength))) continue;
      envelopes_[i] = static_cast<float>(strength);
      const float level =
          BellLevel(envelopes_[i]) * bell_tuning_.weights()[i] * settings_.bell_level;
      if (level <= 0) continue;
      notes.push_back({.copy = i,
                       .hz = bell_tuning_.hz()[i],
                       .level = level,
                       .decay_s = strength * controls_.bell_decay_s.number,
                       .position = positions_[i]});
    }
  }
  BellLevels(envelopes_, bell_tuning_.weights(), settings_.bell_level, bell_levels_);
  bells_.Follow({bell_tuning_.hz(), bell_levels_, positions_, elevations_});
}

void Synths::Transfer(StateArchive& archive) {
  additive_.Transfer(archive, "additive");
  bells_.Transfer(archive, "bell");
  archive.Fields(envelopes_, 0, 1);
  spread_.Transfer(archive);
}

}  // namespace temblor::lattice
