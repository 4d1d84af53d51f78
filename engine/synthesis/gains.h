// How loud each voice is in each of the signals that it is mixed into.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/padded_vector.h"
#include "engine/room/triangulation.h"

namespace temblor {

// For laws that reach every speaker: a row for each of those, and a column for each voice.
class GainMatrix {
 public:
  // A column whose gains are always 0.
  static constexpr int32_t kSilent = -1;

  // Keeps the gains that it has.
  void Reserve(size_t rows, size_t columns) {
    // The room before each row holds kSilent, and keeps the rows of a power-of-two count out of
    // each other's cache sets.
    const size_t stride = kMaxLanes + PaddedSize(columns);
    if (stride <= stride_) return;
    std::vector<float> gains(rows * stride);
    for (size_t row = 0; row < rows; ++row)
      std::copy_n(gains_.data() + row * stride_, stride_, gains.data() + row * stride);
    gains_ = std::move(gains);
    stride_ = stride;
  }

  size_t stride() const { return stride_; }
  float* row(size_t index) { return gains_.data() + index * stride_ + kMaxLanes; }
  const float* row(size_t index) const { return gains_.data() + index * stride_ + kMaxLanes; }

 private:
  size_t stride_ = 0;
  std::vector<float> gains_;
};

// For VBAP, which reaches few: each column lists its speakers in rising order.
struct GainLists {
  std::vector<SpeakerGain> gains;
  std::vector<uint32_t> ends;  // Of each column.

  std::span<const SpeakerGain> column(int32_t index) const {
    if (index == GainMatrix::kSilent) return {};
    return {gains.data() + (index == 0 ? 0 : ends[index - 1]), gains.data() + ends[index]};
  }
};

struct Gains {
  GainMatrix dense;
  GainLists sparse;
};

}  // namespace temblor
