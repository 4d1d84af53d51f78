#include "engine/voices/bells.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/math/portable.h"
#include "engine/model/oscillators.h"
#include "engine/voices/fade.h"

namespace temblor {
namespace {

// A quicker attack or decay is heard as a click rather than as a pitch.
constexpr int kLeastAttackTicks = 2;
constexpr double kLeastDecaySeconds = 0.01;
constexpr int kMostAttackTicks = 60 * kTickRate;
constexpr double kMostDecaySeconds = 3600;
// -120 dB, so that the end goes unheard even when the instrument's gain is raised.
constexpr double kInaudibleAmplitude = 1e-6;

double PeakAmplitude(const Bells::Partial& partial) {
  const double hz = std::min<double>(std::abs(partial.hz), kSilentFromHz);
  return std::clamp(partial.level, -1.0, 1.0) * NyquistFade(static_cast<float>(hz));
}

double DecayPerTick(double decay_s) {
  const double ticks = std::clamp(decay_s, kLeastDecaySeconds, kMostDecaySeconds) * kTickRate;
  return portable::Exp(-3 * std::numbers::ln10 / ticks);
}

template <typename T>
void ResetFrom(size_t first, size_t count, PaddedVector<T>& values) {
  values.resize(first + count);
  std::fill(values.begin() + first, values.end(), T{});
}

}  // namespace

Bells::Bells(int owners, int most_partials)
    : most_partials_(std::clamp(most_partials, 1, kMaxPartials)),
      bells_(std::max(owners, 1), kToneBudget, kMaxTones) {}

void Bells::Start(const Strike& strike) {
  if (!bells_.HasRoom(1)) return;
  const auto partials = strike.partials.first(std::min(strike.partials.size(), most_partials_));
  const auto audible = [](const Partial& partial) {
    return std::abs(PeakAmplitude(partial)) >= kInaudibleAmplitude;
  };
  const auto count = static_cast<int>(std::count_if(partials.begin(), partials.end(), audible));
  if (count == 0 || !bells_.HasRoom(count)) return;

  for (const Partial& partial : partials) {
    if (!audible(partial)) continue;
    tones_.push_back(
        {.amplitude = PeakAmplitude(partial),
         .decay = DecayPerTick(partial.decay_s),
         .step = static_cast<int32_t>(std::floor(partial.hz * (0x1p32 / kSampleRate) + 0.5)),
         .slot = slots_.Take()});
  }
  const double attack_ticks =
      std::clamp<double>(strike.attack_s * kTickRate + 0.5, kLeastAttackTicks, kMostAttackTicks);
  bells_.Add(strike.owner, strike.polyphony,
             {.location = strike.location,
              .tones = count,
              .attack_ticks = static_cast<int>(attack_ticks)});
}

void Bells::Advance(size_t first, Tones& tones) {
  const size_t extent = slots_.extent();
  // Shrinking first leaves the free slots at zero, whatever the last tick wrote there.
  tones.placement.resize(first);
  tones.placement.resize(first + extent);
  ResetFrom(first, extent, tones.carriers.start);
  ResetFrom(first, extent, tones.carriers.step);
  ResetFrom(first, extent, tones.carriers.bend);

  size_t next = 0;
  size_t kept = 0;
  bells_.Advance([&](Bell& bell, double gain) {
    const bool attacking = bell.age < bell.attack_ticks;
    const double envelope = attacking ? gain * FadeIn(++bell.age, bell.attack_ticks) : gain;
    for (const size_t end = next + bell.tones; next < end; ++next) {
      Tone tone = tones_[next];
      if (!attacking) tone.amplitude *= tone.decay;
      const bool ends = gain == 0 || std::abs(tone.amplitude) < kInaudibleAmplitude;
      const size_t voice = first + tone.slot;
      bell.location.Place(ends ? 0 : envelope * tone.amplitude, tones.placement, voice);
      tones.carriers.start[voice] = tone.phase;
      tones.carriers.step[voice] = tone.step;
      tone.phase += static_cast<uint32_t>(tone.step) * kFramesPerTick;
      if (ends) {
        slots_.Free(tone.slot);
        --bell.tones;
      } else {
        tones_[kept++] = tone;
      }
    }
    return bell.tones > 0;
  });
  tones_.resize(kept);
}

void Bells::Transfer(StateArchive& archive) {
  if (archive.loading()) slots_ = {};
  size_t count = 0;
  bells_.Transfer(archive, kMaxTones, [&](Bell& bell) {
    bell.location.Transfer(archive);
    archive.Field(bell.tones, 1, static_cast<int>(most_partials_));
    archive.Field(bell.attack_ticks, kLeastAttackTicks, kMostAttackTicks);
    archive.Field(bell.age, 0, bell.attack_ticks);
    count += bell.tones;
  });
  tones_.resize(count);
  for (Tone& tone : tones_) {
    archive.Field(tone.amplitude, -1, 1);
    archive.Field(tone.decay, 0, 1);
    archive.Field(tone.phase);
    archive.Field(tone.step);
    slots_.Transfer(archive, tone.slot, kMaxTones);
  }
  Location::Transfer3d("bells in 3-D", archive, [&](auto visit) {
    bells_.ForEach([&](Bell& bell) { visit(bell.location); });
  });
}

Cost Bells::Estimate(double most_notes, int most_partials) {
  constexpr double kBellUs = 0.006;
  constexpr double kToneUs = 0.005;
  constexpr double kStrikeUsPerTone = 0.05;
  constexpr double kBellBytes = 45;
  constexpr double kToneBytes = 28;
  const int partials = std::clamp(most_partials, 1, kMaxPartials);
  const double tones = std::clamp<double>(most_notes * partials, 0, kToneBudget);
  const double bells = std::clamp<double>(most_notes, 0, kToneBudget);
  // An owner that is struck on every tick has this many more notes, which are fading.
  const double crowding = std::min<double>(1 + kStealTicks, kMaxTones / std::max(tones, 1.0));
  const double tick_us = bells * kBellUs + tones * kToneUs;
  return {.tick_us = tick_us,
          .state_bytes = 4 + bells * kBellBytes + tones * kToneBytes,
          .peak_tick_us = tick_us * crowding + tones * kStrikeUsPerTone};
}

}  // namespace temblor
