#include <algorithm>
#include <bitset>

#include "engine/synthesis/bands.h"
#include "engine/synthesis/bank.h"
#include "engine/synthesis/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/bank_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/synthesis/lanes-inl.h"
#include "engine/synthesis/sines-inl.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using sines::df, sines::di, sines::du, sines::Floats, sines::kLanes;
using Integers = hn::Vec<decltype(di)>;
using Lanes = hn::Mask<decltype(di)>;
using Voices = std::span<const uint32_t>;

constexpr uint32_t kNoBand = kBands;
constexpr int kBandBits = std::bit_width(kNoBand);
constexpr int32_t kBandMask = (1 << kBandBits) - 1;
constexpr size_t kSortedAtOnce = 256;

constexpr int32_t StepOf(double hz) { return static_cast<int32_t>(hz * 0x1p32 / kSampleRate); }
constexpr int32_t BendOf(double glide_hz) { return StepOf(glide_hz) / kFramesPerTick; }
constexpr int32_t kBendsToMiddle = kFramesPerTick / 2 - 1;

HWY_INLINE bool IsModulated(const Tones& tones, uint32_t voice) {
  return voice < tones.depth_to.size() &&
         (tones.depth_from[voice] != 0 || tones.depth_to[voice] != 0);
}

// Of a vector of voices.
struct Pitches {
  HWY_INLINE Pitches(const Tones& tones, size_t first) {
    const Integers signed_bend = LoadU(di, tones.carriers.bend.data() + first);
    step =
        Abs(LoadU(di, tones.carriers.step.data() + first) + signed_bend * Set(di, kBendsToMiddle));
    bend = Abs(signed_bend);
    if (first >= tones.depth_to.size()) return;
    const Floats depths =
        Or(LoadU(df, tones.depth_from.data() + first), LoadU(df, tones.depth_to.data() + first));
    // A modulated voice is in no band, like one that glides too fast.
    bend = IfThenElse(RebindMask(di, hn::Eq(depths, Zero(df))), bend, Set(di, INT32_MAX));
  }

  HWY_INLINE Lanes InLowestBand() const {
    return And(step < Set(di, StepOf(kLowestBandWidthHz)),
               bend < Set(di, BendOf(kLowestBandGlideHz)));
  }

  // For those that are not.
  HWY_INLINE Integers Bands() const {
    constexpr int32_t kBeforeFirst = StepOf(kLowestBandWidthHz - kBandWidthHz);
    const Floats bands =
        ConvertTo(df, step - Set(di, kBeforeFirst)) * Set(df, 1.0F / StepOf(kBandWidthHz));
    return IfThenElse(bend < Set(di, BendOf(kBandGlideHz)),
                      Min(ConvertTo(di, bands), Set(di, kNoBand)), Set(di, kNoBand));
  }

  Integers step;  // In the middle of the tick.
  Integers bend;
};

// Has `play` write each voice's samples.
template <size_t kPoints, typename Play>
HWY_INLINE void Fill(Voices voices, const MixPlan& plan, const Play& play, Tile& tile) {
  const int32_t* from_columns = plan.from.columns.data();
  const int32_t* to_columns = plan.to.columns.data();
  tile.voices = voices.size();
  for (size_t i = 0; i < voices.size(); ++i) {
    const uint32_t voice = voices[i];
    tile.from_columns[i] = from_columns[voice];
    tile.to_columns[i] = to_columns[voice];
    play(voice, &tile.samples[i * kPoints]);
  }
}

HWY_INLINE void Interpolate(const Band& band, const float* points, Signal& signal) {
  auto any = Zero(df);
  for (int point = 0; point < kBandPoints; point += kLanes) any = Or(any, Load(df, points + point));
  if (AllTrue(df, hn::Eq(any, Zero(df)))) return;

  constexpr int kVectors = kFramesPerTick / kLanes;
  Floats sums[kVectors];
#pragma GCC unroll 12
  for (Floats& sum : sums) sum = Zero(df);
#pragma GCC unroll 4
  for (int point = 0; point < kBandPoints; ++point) {
    const float* weights = band.weights[point].data();
#pragma GCC unroll 12
    for (ptrdiff_t v = 0; v < kVectors; ++v)
      sums[v] = MulAdd(Set(df, points[point]), LoadU(df, weights + v * kLanes), sums[v]);
  }
#pragma GCC unroll 12
  for (ptrdiff_t v = 0; v < kVectors; ++v)
    StoreU(LoadU(df, signal.data() + v * kLanes) + sums[v], df, signal.data() + v * kLanes);
}

// One tick of one instrument's sines. The voices queue by band, and a queue that fills a tile is
// played at once, while its voices' gains are still in the cache.
class ToneMix {
 public:
  ToneMix(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers, float* band_sums)
      : tones_(tones), plan_(plan), speakers_(speakers), band_sums_(band_sums) {}

  HWY_INLINE void Run() {
    const size_t voices = tones_.placement.size();
    for (size_t first = 0; first < voices; first += kSortedAtOnce)
      Sort(first, std::min(first + kSortedAtOnce, voices));
    for (uint32_t band = 0; band < kBands; ++band) {
      if (sizes_[band] > 0 || begun_[band]) Finish(band);
    }
    Play(kNoBand);
  }

 private:
  struct Queue {
    uint32_t voices[Tile::kMostVoices + kLanes];
  };

  // Most voices are low, and go straight to their queue. The others are first packed together.
  HWY_INLINE void Sort(size_t first, size_t end) {
    int32_t others[kSortedAtOnce + kLanes];  // Each voice, with its band in the lowest bits.
    size_t count = 0;
    for (; first < end; first += kLanes) {
      const Integers columns = Max(LoadU(di, plan_.from.columns.data() + first),
                                   LoadU(di, plan_.to.columns.data() + first));
      const Lanes sounding = columns > Set(di, kSilentColumn);
      const Pitches pitches(tones_, first);
      const Lanes low = pitches.InLowestBand();
      const Integers voices = Iota(di, 0) + Set(di, static_cast<int32_t>(first));
      if (const Lanes high = AndNot(low, sounding); !AllFalse(di, high)) {
        StoreU(Packed(Or(hn::ShiftLeft<kBandBits>(voices), pitches.Bands()), high), di,
               others + count);
        count += CountTrue(di, high);
      }
      Enqueue(voices, And(low, sounding), 0);
    }
    for (size_t i = 0; i < count; i += kLanes) {
      const Integers both = LoadU(di, others + i);
      const int32_t band = others[i] & kBandMask;
      if (i + kLanes <= count &&
          AllTrue(di, hn::Eq(And(both, Set(di, kBandMask)), Set(di, band)))) {
        Enqueue(hn::ShiftRight<kBandBits>(both), FirstN(di, kLanes), band);
        continue;
      }
      for (size_t k = i; k < std::min(i + kLanes, count); ++k)
        Enqueue(others[k] >> kBandBits, others[k] & kBandMask);
    }
  }

  HWY_INLINE void Enqueue(Integers voices, Lanes which, uint32_t band) {
    StoreU(BitCast(du, Packed(voices, which)), du, queues_[band].voices + sizes_[band]);
    sizes_[band] += CountTrue(di, which);
    if (sizes_[band] >= Tile::kMostVoices) Play(band);
  }

  HWY_INLINE void Enqueue(uint32_t voice, uint32_t band) {
    const uint32_t size = sizes_[band]++;
    queues_[band].voices[size] = voice;
    if (size + 1 == Tile::kMostVoices) Play(band);
  }

  HWY_INLINE float* SumsOf(uint32_t band) const {
    return band_sums_ + band * speakers_.size() * kBandPoints;
  }

  // Plays a tile from the front of the queue.
  HWY_NOINLINE void Play(uint32_t band) {
    uint32_t* queue = queues_[band].voices;
    const size_t count = std::min<size_t>(sizes_[band], Tile::kMostVoices);
    if (count == 0) return;
    if (band == kNoBand) {
      PlayEveryFrame({queue, count});
    } else {
      PlayPoints(band, {queue, count});
    }
    sizes_[band] -= count;
    if (sizes_[band] > 0) StoreU(LoadU(du, queue + count), du, queue);
  }

  HWY_INLINE void PlayEveryFrame(Voices voices) {
    const auto play = [&](uint32_t voice, float* samples) HWY_ATTR {
      if (IsModulated(tones_, voice)) {
        sines::PlayModulated(tones_, voice, samples);
      } else {
        sines::Play(tones_, voice, samples);
      }
    };
    Fill<kFramesPerTick>(voices, plan_, play, tile_);
    tile_.ramp = kTickRamp;
    MixTile(tile_, plan_, speakers_.size(), speakers_[0].data());
  }

  HWY_INLINE void PlayPoints(uint32_t index, Voices voices) {
    if (!begun_[index]) std::fill_n(SumsOf(index), speakers_.size() * kBandPoints, 0.0F);
    begun_[index] = true;
    const Band& band = BandAt(index);
    Fill<kBandPoints>(voices, plan_, sines::PointPlayer(band, tones_.carriers), tile_);
    tile_.ramp = band.ramp;
    MixTile(tile_, plan_, speakers_.size(), SumsOf(index));
  }

  HWY_INLINE void Finish(uint32_t index) {
    if (!begun_[index] && sizes_[index] < Bank::kFewestInBand) {
      for (const uint32_t voice : Voices(queues_[index].voices, sizes_[index]))
        Enqueue(voice, kNoBand);
      return;
    }
    Play(index);
    const Band& band = BandAt(index);
    for (size_t speaker = 0; speaker < speakers_.size(); ++speaker)
      Interpolate(band, SumsOf(index) + speaker * kBandPoints, speakers_[speaker]);
  }

  const Tones& tones_;
  const MixPlan& plan_;
  std::span<Signal> speakers_;
  float* band_sums_;

  std::bitset<kBands> begun_;  // Whether it has sums.
  std::array<uint32_t, kBands + 1> sizes_{};
  std::array<Queue, kBands + 1> queues_;
  Tile tile_;
};

}  // namespace

void MixToneTiles(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers,
                  float* band_sums) {
  ToneMix(tones, plan, speakers, band_sums).Run();
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(MixToneTiles);

void Bank::MixTones(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers) {
  const size_t sums = kBands * speakers.size() * kBandPoints;
  if (band_sums_.size() < sums) band_sums_.resize(sums);
  HWY_DYNAMIC_DISPATCH(MixToneTiles)(tones, plan, speakers, band_sums_.data());
}

void Bank::MixSignals(const Signals& signals, const MixPlan& plan, std::span<Signal> speakers) {
  Tile tile;
  tile.ramp = kTickRamp;
  const auto mix = [&] {
    MixTile(tile, plan, speakers.size(), speakers[0].data());
    tile.voices = 0;
  };
  for (size_t voice = 0; voice < signals.placement.size(); ++voice) {
    const int32_t from = plan.from.columns[voice];
    const int32_t to = plan.to.columns[voice];
    if (from == kSilentColumn && to == kSilentColumn) continue;
    tile.from_columns[tile.voices] = from;
    tile.to_columns[tile.voices] = to;
    std::copy_n(&signals.samples[voice * kFramesPerTick], kFramesPerTick,
                &tile.samples[tile.voices * kFramesPerTick]);
    if (++tile.voices == Tile::kMostVoices) mix();
  }
  if (tile.voices > 0) mix();
}

}  // namespace temblor
#endif
