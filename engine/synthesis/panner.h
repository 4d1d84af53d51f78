#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/model/sound.h"
#include "engine/scene/scene.h"

namespace temblor {

// Gains, with a row for each speaker and a column for each voice.
class GainMatrix {
 public:
  // A column whose gains are always 0.
  static constexpr int32_t kSilent = -1;

  // Keeps the gains that it has.
  void Reserve(size_t speakers, size_t columns);

  size_t stride() const { return stride_; }
  float* row(size_t speaker) { return gains_.data() + speaker * stride_ + kMaxLanes; }
  const float* row(size_t speaker) const { return gains_.data() + speaker * stride_ + kMaxLanes; }

 private:
  size_t stride_ = 0;
  std::vector<float> gains_;
};

// Spreads voices over a ring by Elmer's Eq. 13 and 14, so that the powers of a voice in all the
// speakers of a room add up to its own. Each speaker takes the arc up to halfway to its neighbours,
// which for an even ring is Eq. 15.
class Panner {
 public:
  // Indices in `edges`. A subwoofer and a lone speaker have no arc, and hear every voice in full.
  struct Arc {
    int from;
    int to;
  };
  struct Layout {
    std::vector<float> edges;  // In turns, from 0 to 1.
    std::vector<std::optional<Arc>> arcs;
  };

  Panner(const Scene& scene, std::span<const int> speakers);

  size_t speakers() const { return layout_.arcs.size(); }

  // `sigma` is for the voices that have none of their own. `gains` must have room for them all.
  void Pan(const Placement& voices, float sigma, GainMatrix& gains) const;

 private:
  int AddEdge(double turns);

  Layout layout_;
};

}  // namespace temblor
