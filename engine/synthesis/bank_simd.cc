// Vectors run along time. A tile of voices is computed into the first-level cache and then
// multiplied into the speakers like a matrix, with the sums kept in registers. Each speaker has two
// sums, one with the gains at the start of the tick and one with those at its end; fading from the
// first to the second ramps every voice's level and position at once. Under VBAP a voice is added
// only to the few speakers that it reaches.
#include <algorithm>

#include "engine/synthesis/bank.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/bank_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kMaxLanes>;
using PhaseTag = hn::RebindToUnsigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using PhaseVector = hn::Vec<PhaseTag>;
constexpr FloatTag df;
constexpr PhaseTag du;
constexpr hn::RebindToSigned<FloatTag> di;

constexpr int kLanes = MaxLanes(df);
constexpr int kTileVoices = 96;
// The sums of this many speakers over this many vectors fill three quarters of the registers.
constexpr int kSpeakersAtOnce = HWY_ARCH_ARM || HWY_TARGET <= HWY_AVX3 ? 4 : 2;
constexpr int kVectorsAtOnce = 3;

struct Tile {
  alignas(64) float samples[kTileVoices][kFramesPerTick];
};

// Steps through an oscillator's tick one vector at a time, by differences. Its phases are a quarter
// turn behind, so that their cosine is the oscillator's sine.
class PhaseRun {
 public:
  HWY_INLINE PhaseRun(const Phases& phases, uint32_t voice) {
    const PhaseVector t = Iota(du, 0);
    const PhaseVector step = BitCast(du, Set(di, phases.step[voice]));
    const PhaseVector bend = BitCast(du, Set(di, phases.bend[voice]));
    phase_ =
        Set(du, phases.start[voice] - (1U << 30)) + t * step + hn::ShiftRight<1>(t * t - t) * bend;
    stride_ = hn::ShiftLeft<kLog2Lanes>(step) +
              (hn::ShiftLeft<kLog2Lanes>(t) + Set(du, kLanes * (kLanes - 1) / 2)) * bend;
    growth_ = hn::ShiftLeft<2 * kLog2Lanes>(bend);
  }

  HWY_INLINE PhaseVector Next() {
    const PhaseVector now = phase_;
    phase_ = phase_ + stride_;
    stride_ = stride_ + growth_;
    return now;
  }

 private:
  static constexpr int kLog2Lanes = hwy::FloorLog2(kLanes);

  PhaseVector phase_;
  PhaseVector stride_;
  PhaseVector growth_;
};

// A minimax polynomial over a quarter turn. Its largest error is 6e-7, or -124 dB.
HWY_INLINE Floats Cosine(PhaseVector phase) {
  const Floats from_crest = Abs(ConvertTo(df, BitCast(di, phase)));
  const Floats x = NegMulAdd(from_crest, Set(df, 0x1p-30F), Set(df, 1));
  const Floats x2 = x * x;
  Floats sum = MulAdd(Set(df, -0.0043330953F), x2, Set(df, 0.0794343446F));
  sum = MulAdd(sum, x2, Set(df, -0.6458928495F));
  return x * MulAdd(sum, x2, Set(df, 1.5707910111F));
}

HWY_INLINE void PlayTone(const Tones& tones, uint32_t voice, float* samples) {
  PhaseRun carrier(tones.carriers, voice);
#pragma GCC unroll 6
  for (int t = 0; t < kFramesPerTick; t += kLanes) Store(Cosine(carrier.Next()), df, samples + t);
}

HWY_INLINE void PlayModulatedTone(const Tones& tones, uint32_t voice, float* samples) {
  PhaseRun carrier(tones.carriers, voice);
  PhaseRun modulator(tones.modulators, voice);
  const Floats from = Set(df, tones.depth_from[voice]);
  const Floats change = Set(df, tones.depth_to[voice]) - from;
  for (int t = 0; t < kFramesPerTick; t += kLanes) {
    const Floats turns =
        MulAdd(change, LoadU(df, kTickRamp.data() + t), from) * Cosine(modulator.Next());
    const auto halved = ConvertTo(di, (turns - Round(turns)) * Set(df, 0x1p31F));
    Store(Cosine(carrier.Next() + hn::ShiftLeft<1>(BitCast(du, halved))), df, samples + t);
  }
}

template <int kSpeakers>
HWY_INLINE void MixSpeakers(const Tile& tile, const MixPlan& plan, size_t first, int t,
                            Signal* speakers) {
  Floats sums[2][kSpeakers][kVectorsAtOnce];
  const float* gains[2] = {plan.from.dense.row(first), plan.to.dense.row(first)};
  const auto stride = static_cast<ptrdiff_t>(plan.to.dense.stride());
#pragma GCC unroll 24
  for (int i = 0; i < 2 * kSpeakers * kVectorsAtOnce; ++i) {
    sums[i % 2][i / 2 % kSpeakers][i / 2 / kSpeakers] = Zero(df);
  }

  for (size_t i = 0; i < plan.entries.size(); ++i) {
    Floats samples[kVectorsAtOnce];
#pragma GCC unroll 3
    for (int v = 0; v < kVectorsAtOnce; ++v)
      samples[v] = Load(df, tile.samples[i] + t + v * kLanes);
    const ptrdiff_t columns[2] = {plan.entries[i].from_column, plan.entries[i].to_column};
#pragma GCC unroll 8
    for (int row = 0; row < 2 * kSpeakers; ++row) {
      const Floats gain = Set(df, gains[row % 2][row / 2 * stride + columns[row % 2]]);
#pragma GCC unroll 3
      for (int v = 0; v < kVectorsAtOnce; ++v) {
        sums[row % 2][row / 2][v] = MulAdd(gain, samples[v], sums[row % 2][row / 2][v]);
      }
    }
  }

#pragma GCC unroll 12
  for (int i = 0; i < kSpeakers * kVectorsAtOnce; ++i) {
    const int speaker = i / kVectorsAtOnce;
    const int v = i % kVectorsAtOnce;
    float* out = speakers[first + speaker].data() + t + v * kLanes;
    const Floats ramp = LoadU(df, kTickRamp.data() + t + v * kLanes);
    const Floats from = sums[0][speaker][v];
    StoreU(LoadU(df, out) + MulAdd(sums[1][speaker][v] - from, ramp, from), df, out);
  }
}

HWY_INLINE void AddVoice(const float* samples, GainRamp gain, Signal& speaker) {
  const Floats from = Set(df, gain.from);
  const Floats change = Set(df, gain.to - gain.from);
#pragma GCC unroll 6
  for (int t = 0; t < kFramesPerTick; t += kLanes) {
    const Floats now = MulAdd(change, LoadU(df, kTickRamp.data() + t), from);
    StoreU(MulAdd(now, Load(df, samples + t), LoadU(df, speaker.data() + t)), df,
           speaker.data() + t);
  }
}

void MixSparse(const Tile& tile, const MixPlan& plan, std::span<Signal> speakers) {
  for (size_t i = 0; i < plan.entries.size(); ++i) {
    const std::span<const SpeakerGain> from = plan.from.sparse.column(plan.entries[i].from_column);
    auto left = from.begin();
    const auto fade_out_before = [&](int speaker) HWY_ATTR {
      for (; left != from.end() && left->speaker < speaker; ++left)
        AddVoice(tile.samples[i], {left->gain, 0}, speakers[left->speaker]);
    };
    for (const SpeakerGain& to : plan.to.sparse.column(plan.entries[i].to_column)) {
      fade_out_before(to.speaker);
      const bool stays = left != from.end() && left->speaker == to.speaker;
      AddVoice(tile.samples[i], {stays ? (left++)->gain : 0, to.gain}, speakers[to.speaker]);
    }
    fade_out_before(kMaxSpeakers);
  }
}

// False for a voice that only other nodes play.
HWY_INLINE bool Reaches(const MixPlan& plan, const MixPlan::Entry& entry, size_t speakers) {
  return speakers > plan.sparse || !plan.from.sparse.column(entry.from_column).empty() ||
         !plan.to.sparse.column(entry.to_column).empty();
}

void MixTile(const Tile& tile, const MixPlan& plan, std::span<Signal> bus) {
  if (plan.sparse > 0) MixSparse(tile, plan, bus);
  const std::span<Signal> speakers = bus.subspan(plan.sparse);
  for (int t = 0; t < kFramesPerTick; t += kVectorsAtOnce * kLanes) {
    size_t first = 0;
    for (; first + kSpeakersAtOnce <= speakers.size(); first += kSpeakersAtOnce) {
      MixSpeakers<kSpeakersAtOnce>(tile, plan, first, t, speakers.data());
    }
    for (; first < speakers.size(); ++first) MixSpeakers<1>(tile, plan, first, t, speakers.data());
  }
}

HWY_INLINE MixPlan TileOf(const MixPlan& plan, size_t first) {
  const size_t count = std::min<size_t>(kTileVoices, plan.entries.size() - first);
  return {plan.entries.subspan(first, count), plan.from, plan.to, plan.sparse};
}

void MixToneTiles(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers) {
  Tile tile;
  for (size_t first = 0; first < plan.entries.size(); first += kTileVoices) {
    const MixPlan part = TileOf(plan, first);
    for (size_t i = 0; i < part.entries.size(); ++i) {
      if (!Reaches(part, part.entries[i], speakers.size())) continue;
      const uint32_t voice = part.entries[i].voice;
      if (voice < tones.depth_to.size() &&
          (tones.depth_from[voice] != 0 || tones.depth_to[voice] != 0)) {
        PlayModulatedTone(tones, voice, tile.samples[i]);
      } else {
        PlayTone(tones, voice, tile.samples[i]);
      }
    }
    MixTile(tile, part, speakers);
  }
}

void MixSignalTiles(const Signals& signals, const MixPlan& plan, std::span<Signal> speakers) {
  Tile tile;
  for (size_t first = 0; first < plan.entries.size(); first += kTileVoices) {
    const MixPlan part = TileOf(plan, first);
    for (size_t i = 0; i < part.entries.size(); ++i) {
      std::copy_n(signals.samples.data() + part.entries[i].voice * kFramesPerTick, kFramesPerTick,
                  tile.samples[i]);
    }
    MixTile(tile, part, speakers);
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(MixToneTiles);
HWY_EXPORT(MixSignalTiles);

void MixTones(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers) {
  HWY_DYNAMIC_DISPATCH(MixToneTiles)(tones, plan, speakers);
}

void MixSignals(const Signals& signals, const MixPlan& plan, std::span<Signal> speakers) {
  HWY_DYNAMIC_DISPATCH(MixSignalTiles)(signals, plan, speakers);
}

}  // namespace temblor
#endif
