#include "engine/signal/outlet.h"

#include <span>

#include "engine/math/portable.h"
#include "engine/signal/glide.h"

namespace temblor {

void Outlet::Finish(double level, double position, Signals& signals, size_t voice) {
  constexpr double kOffsetShare = 2 * portable::kPi * 10 / kSampleRate;  // A high-pass at 10 Hz.
  constexpr double kPowerShare = 1.0 / 30;

  double offset = offset_;
  double energy = 0;
  for (float& sample : std::span(signals.voice(voice), kFramesPerTick)) {
    const double centred = sample - offset;
    offset += kOffsetShare * centred;
    energy += centred * centred;
    sample = static_cast<float>(centred);
  }
  offset_ = portable::FlushTiny(offset);
  power_ = portable::FlushTiny(power_ + kPowerShare * (energy / kFramesPerTick - power_));

  // A silent voice has no need to travel.
  position_ = GlideRound(silent() ? position : position_, position);
  level_ = Glide(level_, level);
  signals.placement.level[voice] = static_cast<float>(level_);
  signals.placement.position[voice] = static_cast<float>(position_);
}

void Outlet::Transfer(StateArchive& archive) {
  archive.Field(offset_, -100, 100);
  archive.Field(power_, 0, 1e5);
  archive.Field(level_, 0, 100);
  archive.Field(position_, 0, 1);
}

}  // namespace temblor
