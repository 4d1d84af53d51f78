// How loud each voice is in each of the signals that it is mixed into.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/padded_vector.h"
#include "engine/room/vbap.h"

namespace temblor {

// The audible voices have a column each, side by side. The others share this one, of no gain.
inline constexpr int32_t kSilentColumn = -1;

// For laws that reach every speaker, with a row for each of those. It lies in blocks of kMaxLanes
// columns, so that a law can write a vector of voices, and the bank finds a voice's next row at a
// fixed distance.
class GainMatrix {
 public:
  static constexpr int kBlockBits = std::countr_zero(kMaxLanes);

  // Keeps the gains that it has. The rows never change.
  void Reserve(int rows, size_t columns) {
    block_size_ = rows * static_cast<int32_t>(kMaxLanes);
    // The first block holds kSilentColumn.
    const size_t size = rows * (kMaxLanes + PaddedSize(columns));
    if (size > gains_.size()) gains_.resize(size);
  }

  int32_t block_size() const { return block_size_; }
  const float* origin() const { return gains_.data() + block_size_; }
  // The column's gain in the first row, and then those of the rest of its block.
  float* column(size_t index) {
    return gains_.data() + (index / kMaxLanes + 1) * block_size_ + index % kMaxLanes;
  }
  float* at(int row, size_t column_index) { return column(column_index) + row * kMaxLanes; }

 private:
  int32_t block_size_ = 0;
  PaddedVector<float> gains_;
};

// For VBAP in one room: each column's triangle, and its gains in that one's corners.
struct CornerGains {
  // What the law needs of some columns' triangles, laid out for vectors. A voice is mostly in the
  // triangle that its column had before, so this is seldom written.
  struct alignas(kVectorBytes) Block {
    std::array<std::array<std::array<double, kMaxLanes>, 3>, 3> inverse{};
    std::array<std::array<float, kMaxLanes>, 3> overlap{};
  };

  void Reserve(size_t columns) {
    gains.Reserve(3, columns);
    if (columns <= triangles.size()) return;
    triangles.resize(columns);
    blocks.resize(PaddedSize(columns) / kMaxLanes);
  }

  std::vector<int32_t> triangles;
  GainMatrix gains;
  std::vector<Block> blocks;
};

// By triangle, those of its players that are mixed here, with their places in the bus.
using CornerPlayers = std::vector<std::vector<Vbap::Player>>;

// At one end of a tick. The bus begins with the speakers under VBAP.
struct Gains {
  std::vector<int32_t> columns;      // By voice, padded with silent ones to fill a vector.
  std::vector<CornerGains> corners;  // By room.
  bool has_spread = false;
  GainMatrix spread;  // If so, the gains in those speakers of the voices that have one.
  GainMatrix dense;   // For the rest of the bus.
};

// The voices' gains at the start and the end of a tick. Those that are silent at both are skipped.
struct MixPlan {
  const Gains& from;
  const Gains& to;
  std::span<const CornerPlayers> players;  // By room.
  size_t vbap_speakers = 0;
};

}  // namespace temblor
