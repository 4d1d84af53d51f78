#include "engine/signal/outlet.h"

#include <array>

#include "engine/math/portable.h"
#include "engine/signal/glide.h"

namespace temblor {

// Each sample waits for the one before, so a few voices side by side take no longer than one.
template <size_t kVoices>
void Outlet::Filter(Outlet* outlets, float* samples) {
  constexpr double kOffsetShare = 2 * portable::kPi * 10 / kSampleRate;  // A high-pass at 10 Hz.
  constexpr double kPowerShare = 1.0 / 30;

  std::array<double, kVoices> offsets{};
  std::array<double, kVoices> energies{};
#pragma GCC unroll 4
  for (size_t voice = 0; voice < kVoices; ++voice) offsets[voice] = outlets[voice].offset_;
  for (int frame = 0; frame < kFramesPerTick; ++frame) {
#pragma GCC unroll 4
    for (size_t voice = 0; voice < kVoices; ++voice) {
      float& sample = samples[voice * kFramesPerTick + frame];
      const double centred = sample - offsets[voice];
      offsets[voice] += kOffsetShare * centred;
      energies[voice] += centred * centred;
      sample = static_cast<float>(centred);
    }
  }
#pragma GCC unroll 4
  for (size_t voice = 0; voice < kVoices; ++voice) {
    double& power = outlets[voice].power_;
    power = portable::FlushTiny(power + kPowerShare * (energies[voice] / kFramesPerTick - power));
    outlets[voice].offset_ = portable::FlushTiny(offsets[voice]);
  }
}

void Outlet::RemoveOffsets(std::span<Outlet> outlets, Signals& signals) {
  size_t done = 0;
  for (; done + 3 <= outlets.size(); done += 3) Filter<3>(&outlets[done], signals.voice(done));
  if (done + 2 == outlets.size()) Filter<2>(&outlets[done], signals.voice(done));
  if (done + 1 == outlets.size()) Filter<1>(&outlets[done], signals.voice(done));
}

void Outlet::Place(double level, double position, Signals& signals, size_t voice) {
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
