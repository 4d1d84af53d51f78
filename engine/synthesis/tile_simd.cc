// Vectors run along time. The tile is multiplied into the speakers like a matrix, with the sums
// kept in registers. Each speaker has two sums, one with the gains at the start of the tick and one
// with those at its end; fading from the first to the second ramps every voice's level and position
// at once. Under VBAP a voice is added only to the corners of its triangle.
#include <algorithm>

#include "engine/synthesis/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/tile_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

constexpr hn::CappedTag<float, kMaxLanes> df;
constexpr hn::RebindToSigned<decltype(df)> di;
using Floats = hn::Vec<decltype(df)>;
constexpr size_t kLanes = MaxLanes(df);

// Their sums fill three quarters of the registers.
constexpr size_t SpeakersAtOnce(size_t vectors) {
  constexpr size_t kRegisters = HWY_ARCH_ARM || HWY_TARGET <= HWY_AVX3 ? 32 : 16;
  return kRegisters * 3 / 4 / 2 / vectors;
}
// This many vectors divide any tile's points.
constexpr size_t kVectorsAtOnce = std::min<size_t>(kMaxLanes / kLanes, 2);

// Where each voice of a tile has its gains in a matrix.
struct TileGains {
  // With no columns, they are all silent.
  HWY_INLINE TileGains(const GainMatrix& matrix, const int32_t* columns, size_t voices)
      : origin(matrix.origin()) {
    for (size_t i = 0; i < voices; i += kLanes) {
      const auto column = columns != nullptr ? Load(di, columns + i) : Set(di, kSilentColumn);
      Store(hn::ShiftRight<GainMatrix::kBlockBits>(column) * Set(di, matrix.block_size()) +
                And(column, Set(di, kMaxLanes - 1)),
            di, offsets + i);
    }
  }

  const float* origin;
  alignas(kVectorBytes) int32_t offsets[Tile::kMostVoices];
};

template <size_t kVectors, size_t kSpeakers>
HWY_NOINLINE void MixRows(const Tile& tile, const TileGains& from, const TileGains& to, size_t row,
                          size_t point, float* out) {
  constexpr size_t kSums = kSpeakers * kVectors;
  Floats from_sums[kSums];
  Floats to_sums[kSums];
#pragma GCC unroll 12
  for (size_t i = 0; i < kSums; ++i) from_sums[i] = to_sums[i] = Zero(df);

  const size_t points = tile.ramp.size();
  const float* samples = tile.samples.data() + point;
  for (size_t voice = 0; voice < tile.voices; ++voice, samples += points) {
    const float* from_gains = from.origin + row * kMaxLanes + from.offsets[voice];
    const float* to_gains = to.origin + row * kMaxLanes + to.offsets[voice];
#pragma GCC unroll 12
    for (size_t i = 0; i < kSums; ++i) {
      const Floats heard = Load(df, samples + i % kVectors * kLanes);
      const size_t speaker = i / kVectors;
      from_sums[i] = MulAdd(Set(df, from_gains[speaker * kMaxLanes]), heard, from_sums[i]);
      to_sums[i] = MulAdd(Set(df, to_gains[speaker * kMaxLanes]), heard, to_sums[i]);
    }
  }

#pragma GCC unroll 12
  for (size_t i = 0; i < kSums; ++i) {
    const size_t t = point + i % kVectors * kLanes;
    float* sum = out + (row + i / kVectors) * points + t;
    const Floats ramp = LoadU(df, tile.ramp.data() + t);
    StoreU(LoadU(df, sum) + MulAdd(to_sums[i] - from_sums[i], ramp, from_sums[i]), df, sum);
  }
}

// Calls the MixRows for that many speakers.
template <size_t kVectors, size_t kMost = SpeakersAtOnce(kVectors), typename... Arguments>
HWY_INLINE void MixGroup(size_t speakers, const Arguments&... arguments) {
  if constexpr (kMost > 1) {
    if (speakers < kMost) return MixGroup<kVectors, kMost - 1>(speakers, arguments...);
  }
  MixRows<kVectors, kMost>(arguments...);
}

// The groups are of a size, since a small one would wait for its own sums.
template <size_t kVectors>
void MixGroups(const Tile& tile, const TileGains& from, const TileGains& to, size_t rows,
               float* sums) {
  size_t row = 0;
  for (size_t groups = hwy::DivCeil(rows, SpeakersAtOnce(kVectors)); groups > 0; --groups) {
    const size_t speakers = (rows - row) / groups;
    for (size_t point = 0; point < tile.ramp.size(); point += kVectors * kLanes)
      MixGroup<kVectors>(speakers, tile, from, to, row, point, sums);
    row += speakers;
  }
}

// The more vectors share a gain, the fewer loads there are.
void MixDense(const Tile& tile, const TileGains& from, const TileGains& to, size_t rows,
              float* sums) {
  if constexpr (kVectorsAtOnce == 1) {
    if (tile.ramp.size() == 3 * kLanes) return MixGroups<3>(tile, from, to, rows, sums);
    if (tile.ramp.size() == 2 * kLanes) return MixGroups<2>(tile, from, to, rows, sums);
  }
  MixGroups<kVectorsAtOnce>(tile, from, to, rows, sums);
}

// Sums the voices that follow one another in a triangle, by its corners, and then shares those out
// to its speakers.
class TriangleSums {
 public:
  HWY_INLINE TriangleSums(const Tile& tile, const CornerPlayers& players, size_t point, float* out)
      : players_(players.data()),
        points_(tile.ramp.size()),
        ramp_(&tile.ramp[point]),
        out_(out + point) {
    Clear();
  }

  // `kEnd` is 0 for the gains at the start of the tick, and 1 for those at its end.
  template <size_t kEnd>
  HWY_INLINE void Add(int32_t triangle, const float* gains, const float* samples) {
    if (triangle != triangle_) ShareOut();
    triangle_ = triangle;
#pragma GCC unroll 6
    for (size_t i = 0; i < kSums; ++i) {
      sums_[kEnd][i] = MulAdd(Set(df, gains[i / kVectorsAtOnce * kMaxLanes]),
                              Load(df, samples + i % kVectorsAtOnce * kLanes), sums_[kEnd][i]);
    }
  }

  HWY_INLINE void ShareOut() {
    Floats* const corners = sums_[0];
#pragma GCC unroll 6
    for (size_t i = 0; i < kSums; ++i) {
      corners[i] = MulAdd(sums_[1][i] - corners[i], LoadU(df, ramp_ + i % kVectorsAtOnce * kLanes),
                          corners[i]);
    }
    for (const Vbap::Player& player : players_[triangle_]) {
#pragma GCC unroll 2
      for (size_t v = 0; v < kVectorsAtOnce; ++v) {
        Floats own = Set(df, player.shares[0]) * corners[v];
        own = MulAdd(Set(df, player.shares[1]), corners[kVectorsAtOnce + v], own);
        own = MulAdd(Set(df, player.shares[2]), corners[2 * kVectorsAtOnce + v], own);
        float* sum = out_ + player.speaker * points_ + v * kLanes;
        StoreU(LoadU(df, sum) + own, df, sum);
      }
    }
    Clear();
  }

 private:
  static constexpr size_t kSums = 3 * kVectorsAtOnce;

  HWY_INLINE void Clear() {
#pragma GCC unroll 6
    for (size_t i = 0; i < kSums; ++i) sums_[0][i] = sums_[1][i] = Zero(df);
  }

  const std::vector<Vbap::Player>* players_;
  size_t points_;
  const float* ramp_;
  float* out_;
  int32_t triangle_ = 0;
  Floats sums_[2][kSums];
};

void MixCorners(const Tile& tile, const CornerGains& from, const CornerGains& to,
                const CornerPlayers& players, float* out) {
  const TileGains from_gains(from.gains, tile.from_columns.data(), tile.voices);
  const TileGains to_gains(to.gains, tile.to_columns.data(), tile.voices);
  const int32_t* from_triangles = from.triangles.data();
  const int32_t* to_triangles = to.triangles.data();
  const size_t points = tile.ramp.size();
  for (size_t point = 0; point < points; point += kVectorsAtOnce * kLanes) {
    TriangleSums sums(tile, players, point, out);
    const float* samples = &tile.samples[point];
    for (size_t voice = 0; voice < tile.voices; ++voice, samples += points) {
      if (const int32_t column = tile.from_columns[voice]; column != kSilentColumn)
        sums.Add<0>(from_triangles[column], from_gains.origin + from_gains.offsets[voice], samples);
      if (const int32_t column = tile.to_columns[voice]; column != kSilentColumn)
        sums.Add<1>(to_triangles[column], to_gains.origin + to_gains.offsets[voice], samples);
    }
    sums.ShareOut();
  }
}

}  // namespace

void MixVoicesOfTile(const Tile& tile, const MixPlan& plan, size_t speakers, float* sums) {
  const Gains& from = plan.from;
  const Gains& to = plan.to;
  const int32_t* from_columns = tile.from_columns.data();
  const int32_t* to_columns = tile.to_columns.data();
  for (size_t room = 0; room < plan.players.size(); ++room)
    MixCorners(tile, from.corners[room], to.corners[room], plan.players[room], sums);
  if (from.has_spread || to.has_spread) {
    const GainMatrix& either = (to.has_spread ? to : from).spread;
    const auto spread = [&](const Gains& gains, const int32_t* columns) HWY_ATTR {
      return gains.has_spread ? TileGains(gains.spread, columns, tile.voices)
                              : TileGains(either, nullptr, tile.voices);
    };
    MixDense(tile, spread(from, from_columns), spread(to, to_columns), plan.vbap_speakers, sums);
  }
  if (speakers > plan.vbap_speakers) {
    MixDense(tile, {from.dense, from_columns, tile.voices}, {to.dense, to_columns, tile.voices},
             speakers - plan.vbap_speakers, sums + plan.vbap_speakers * tile.ramp.size());
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(MixVoicesOfTile);

void MixTile(const Tile& tile, const MixPlan& plan, size_t speakers, float* sums) {
  HWY_DYNAMIC_DISPATCH(MixVoicesOfTile)(tile, plan, speakers, sums);
}

}  // namespace temblor
#endif
