#include <algorithm>
#include <utility>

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

using sines::df, sines::di, sines::Floats, sines::kLanes;
using Integers = hn::Vec<decltype(di)>;
using Mask = hn::Mask<decltype(di)>;
using Voices = std::span<const int32_t>;

constexpr size_t kNoBand = kBands.size();

// Interpolating a band costs about what as many voices save as it has points.
constexpr size_t FewestVoicesIn(size_t band) { return kBands[band].points; }

// The sorting is in whole numbers, as the oscillators are, so every CPU sorts alike.
constexpr int32_t StepOf(int64_t hz) {
  return static_cast<int32_t>(std::min<int64_t>((hz << 32) / kSampleRate, INT32_MAX));
}

HWY_INLINE bool IsModulated(const Tones& tones, uint32_t voice) {
  return voice < tones.depth_to.size() &&
         (tones.depth_from[voice] != 0 || tones.depth_to[voice] != 0);
}

// Of a vector of voices: those that neither glide too fast for a band, nor are modulated.
HWY_INLINE Mask AreSteady(const Tones& tones, size_t first) {
  const Mask slow = Abs(LoadU(di, tones.carriers.bend.data() + first)) <
                    Set(di, StepOf(kMostBandGlideHz) / kFramesPerTick);
  if (first >= tones.depth_to.size()) return slow;
  const Floats depths =
      Or(LoadU(df, tones.depth_from.data() + first), LoadU(df, tones.depth_to.data() + first));
  return And(slow, RebindMask(di, hn::Eq(depths, Zero(df))));
}

// Their steps in the middle of the tick, without the sign.
HWY_INLINE Integers MiddleSteps(const Phases& phases, size_t first) {
  const Integers step = LoadU(di, phases.step.data() + first) +
                        LoadU(di, phases.bend.data() + first) * Set(di, kFramesPerTick / 2 - 1);
  return Xor(step, BroadcastSignBit(step));
}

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

HWY_INLINE void Interpolate(const BandFit& fit, std::span<const float> points, Signal& signal) {
  auto any = Zero(df);
  for (size_t point = 0; point < points.size(); point += kLanes)
    any = Or(any, Load(df, &points[point]));
  if (AllTrue(df, hn::Eq(any, Zero(df)))) return;

  // Short sums round less, and wait less for themselves.
  constexpr size_t kSums = 4;
  for (int t = 0; t < kFramesPerTick; t += kLanes) {
    Floats sums[kSums] = {Zero(df), Zero(df), Zero(df), Zero(df)};
    for (size_t first = 0; first < points.size(); first += kSums) {
#pragma GCC unroll 4
      for (size_t k = 0; k < kSums; ++k)
        sums[k] = MulAdd(Set(df, points[first + k]), Load(df, &fit.weights[first + k][t]), sums[k]);
    }
    StoreU(LoadU(df, &signal[t]) + ((sums[0] + sums[1]) + (sums[2] + sums[3])), df, &signal[t]);
  }
}

// One tick of one instrument's sines. The voices queue by band, and a queue that fills a tile is
// played at once, while its voices' gains are still in the cache.
class ToneMix {
 public:
  // With no room for the bands' sums, every voice is computed at every frame.
  ToneMix(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers, float* band_sums)
      : tones_(tones), plan_(plan), speakers_(speakers), band_sums_(band_sums) {}

  HWY_INLINE void Run() {
    for (size_t first = 0; first < tones_.placement.size(); first += kLanes) Sort(first);
    for (size_t band = 0; band < kBands.size(); ++band) Finish(band);
    Play(kNoBand);
  }

 private:
  struct Queue {
    size_t size = 0;
    bool has_sums = false;
    int32_t voices[Tile::kMostVoices + kLanes];
  };

  HWY_INLINE void Sort(size_t first) {
    const Integers columns = Max(LoadU(di, plan_.from.columns.data() + first),
                                 LoadU(di, plan_.to.columns.data() + first));
    Mask left = columns > Set(di, kSilentColumn);
    const Integers voices = Iota(di, 0) + Set(di, static_cast<int32_t>(first));
    if (band_sums_ == nullptr) return Enqueue(voices, left, kNoBand);
    const Mask steady = AreSteady(tones_, first);
    const Integers steps = MiddleSteps(tones_.carriers, first);
#pragma GCC unroll 8
    for (size_t band = 0; band < kBands.size(); ++band) {
      const Mask within = And(And(left, steady), steps < Set(di, StepOf(kBands[band].high_hz)));
      Enqueue(voices, within, band);
      left = AndNot(within, left);
      if (AllFalse(di, left)) return;
    }
    Enqueue(voices, left, kNoBand);
  }

  HWY_INLINE void Enqueue(Integers voices, Mask which, size_t band) {
    Queue& queue = queues_[band];
    StoreU(Packed(voices, which), di, queue.voices + queue.size);
    queue.size += CountTrue(di, which);
    if (queue.size >= Tile::kMostVoices) Play(band);
  }

  HWY_INLINE float* SumsOf(size_t band) const {
    return band_sums_ + band * speakers_.size() * kMostBandPoints;
  }

  // Plays a tile from the front of the queue.
  HWY_NOINLINE void Play(size_t band) {
    Queue& queue = queues_[band];
    const Voices voices(queue.voices, std::min(queue.size, Tile::kMostVoices));
    if (voices.empty()) return;
    if (band == kNoBand) {
      PlayEveryFrame(voices);
    } else if (kBands[band].points == kMostBandPoints) {
      PlayPoints<kMostBandPoints>(band, voices);
    } else {
      PlayPoints<kMostBandPoints / 2>(band, voices);
    }
    queue.size -= voices.size();
    if (queue.size > 0) StoreU(LoadU(di, queue.voices + voices.size()), di, queue.voices);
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

  template <size_t kPoints>
  HWY_INLINE void PlayPoints(size_t band, Voices voices) {
    if (!std::exchange(queues_[band].has_sums, true))
      std::fill_n(SumsOf(band), speakers_.size() * kPoints, 0.0F);
    const BandFit& fit = FitOf(band);
    Fill<kPoints>(voices, plan_, sines::PointPlayer<kPoints>(fit, tones_.carriers), tile_);
    tile_.ramp = std::span(fit.ramp).first(kPoints);
    MixTile(tile_, plan_, speakers_.size(), SumsOf(band));
  }

  HWY_INLINE void Finish(size_t band) {
    const Queue& queue = queues_[band];
    if (!queue.has_sums && queue.size < FewestVoicesIn(band)) {
      for (size_t i = 0; i < queue.size; i += kLanes)
        Enqueue(LoadU(di, queue.voices + i), FirstN(di, queue.size - i), kNoBand);
      return;
    }
    Play(band);
    const BandFit& fit = FitOf(band);
    const size_t points = kBands[band].points;
    for (size_t speaker = 0; speaker < speakers_.size(); ++speaker)
      Interpolate(fit, {SumsOf(band) + speaker * points, points}, speakers_[speaker]);
  }

  const Tones& tones_;
  const MixPlan& plan_;
  std::span<Signal> speakers_;
  float* band_sums_;

  std::array<Queue, kBands.size() + 1> queues_;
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
  const size_t sums = kBands.size() * speakers.size() * kMostBandPoints;
  if (uses_bands_ && band_sums_.size() < sums) band_sums_.resize(sums);
  HWY_DYNAMIC_DISPATCH(MixToneTiles)
  (tones, plan, speakers, uses_bands_ ? band_sums_.data() : nullptr);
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
