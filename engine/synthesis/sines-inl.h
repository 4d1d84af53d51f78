// An oscillator's samples from its integer phases, with vectors along time.
//
// Highway includes this once for each instruction set.
#if defined(TEMBLOR_SINES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TEMBLOR_SINES_INL_H
#undef TEMBLOR_SINES_INL_H
#else
#define TEMBLOR_SINES_INL_H
#endif

#include <span>

#include <hwy/highway.h>

#include "engine/model/sound.h"
#include "engine/synthesis/bands.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE::sines {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kMaxLanes> df;
constexpr hn::RebindToUnsigned<decltype(df)> du;
constexpr hn::RebindToSigned<decltype(df)> di;
using Floats = hn::Vec<decltype(df)>;
using Words = hn::Vec<decltype(du)>;
constexpr int kLanes = MaxLanes(df);

// A minimax polynomial over a quarter turn. Its largest error is 6e-7, or -124 dB.
HWY_INLINE Floats Cosine(Words phase) {
  const Floats from_crest = Abs(ConvertTo(df, BitCast(di, phase)));
  const Floats x = NegMulAdd(from_crest, Set(df, 0x1p-30F), Set(df, 1));
  const Floats x2 = x * x;
  Floats sum = MulAdd(Set(df, -0.0043330953F), x2, Set(df, 0.0794343446F));
  sum = MulAdd(sum, x2, Set(df, -0.6458928495F));
  return x * MulAdd(sum, x2, Set(df, 1.5707910111F));
}

// Interpolation would magnify that error, and any rounding. This has a term more, and is as good as
// a float.
HWY_INLINE Floats FineCosine(Words phase) {
  const auto from_zero = Set(di, 1 << 30) - Abs(BitCast(di, phase));
  const Floats x = ConvertTo(df, from_zero) * Set(df, 0x1p-30F);
  const Floats x2 = x * x;
  Floats sum = MulAdd(Set(df, 0.00015081716F), x2, Set(df, -0.0046722204F));
  sum = MulAdd(sum, x2, Set(df, 0.079688475F));
  sum = MulAdd(sum, x2, Set(df, -0.64596336F));
  return MulAdd(x, MulAdd(sum, x2, Set(df, 0.57079629F)), x);
}

// How many bends an oscillator's phase has gathered by each frame.
HWY_INLINE Words BendsBefore(Words frames) { return hn::ShiftRight<1>(frames * frames - frames); }

// Phases are taken a quarter turn behind, so that their cosine is the oscillator's sine.
constexpr uint32_t kQuarterTurn = 1U << 30;

// Steps through every frame, one vector at a time, by differences.
class PhaseRun {
 public:
  HWY_INLINE PhaseRun(const Phases& phases, uint32_t voice) {
    const Words t = Iota(du, 0);
    const Words step = BitCast(du, Set(di, phases.step[voice]));
    const Words bend = BitCast(du, Set(di, phases.bend[voice]));
    phase_ = Set(du, phases.start[voice] - kQuarterTurn) + t * step + BendsBefore(t) * bend;
    stride_ = hn::ShiftLeft<kLog2Lanes>(step) +
              (hn::ShiftLeft<kLog2Lanes>(t) + Set(du, kLanes * (kLanes - 1) / 2)) * bend;
    growth_ = hn::ShiftLeft<2 * kLog2Lanes>(bend);
  }

  HWY_INLINE Words Next() {
    const Words now = phase_;
    phase_ = phase_ + stride_;
    stride_ = stride_ + growth_;
    return now;
  }

 private:
  static constexpr int kLog2Lanes = hwy::FloorLog2(kLanes);

  Words phase_;
  Words stride_;
  Words growth_;
};

HWY_INLINE void Play(const Tones& tones, uint32_t voice, float* samples) {
  PhaseRun carrier(tones.carriers, voice);
#pragma GCC unroll 6
  for (int t = 0; t < kFramesPerTick; t += kLanes) Store(Cosine(carrier.Next()), df, samples + t);
}

HWY_INLINE void PlayModulated(const Tones& tones, uint32_t voice, float* samples) {
  PhaseRun carrier(tones.carriers, voice);
  PhaseRun modulator(tones.modulators, voice);
  const Floats from = Set(df, tones.depth_from[voice]);
  const Floats change = Set(df, tones.depth_to[voice]) - from;
  for (int t = 0; t < kFramesPerTick; t += kLanes) {
    const Floats turns =
        MulAdd(change, LoadU(df, kTickRamp.data() + t), from) * Cosine(modulator.Next());
    const auto halved = ConvertTo(di, (turns - Round(turns)) * Set(df, 0x1p31F));
    const Words ahead = hn::ShiftLeft<1>(BitCast(du, halved));
    Store(Cosine(carrier.Next() + ahead), df, samples + t);
  }
}

// Plays oscillators at a band's points alone.
template <size_t kPoints>
class PointPlayer {
 public:
  HWY_INLINE PointPlayer(const BandFit& fit, const Phases& phases)
      : start_(phases.start.data()), step_(phases.step.data()), bend_(phases.bend.data()) {
#pragma GCC unroll 8
    for (ptrdiff_t v = 0; v < kVectors; ++v) {
      frames_[v] = LoadU(du, fit.frames.data() + v * kLanes);
      bends_[v] = BendsBefore(frames_[v]);
    }
  }

  HWY_INLINE void operator()(uint32_t voice, float* samples) const {
    const Words start = Set(du, start_[voice]) - Set(du, kQuarterTurn);
    const Words step = BitCast(du, Set(di, step_[voice]));
    const Words bend = BitCast(du, Set(di, bend_[voice]));
#pragma GCC unroll 8
    for (ptrdiff_t v = 0; v < kVectors; ++v) {
      Store(FineCosine(start + frames_[v] * step + bends_[v] * bend), df, samples + v * kLanes);
    }
  }

 private:
  static constexpr int kVectors = kPoints / kLanes;

  const uint32_t* start_;
  const int32_t* step_;
  const int32_t* bend_;
  Words frames_[kVectors];
  Words bends_[kVectors];
};

}  // namespace temblor::HWY_NAMESPACE::sines
HWY_AFTER_NAMESPACE();

#endif
