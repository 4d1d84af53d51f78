#pragma once

#include <cstdint>

#include "engine/core/state_archive.h"
#include "engine/model/assets.h"
#include "engine/voices/region.h"

namespace temblor {

// One pass through a region of a clip, short or long, at a steady speed and with soft edges.
class Grain {
 public:
  // What a grain costs at a ratio of 1 or less.
  static constexpr int kLeastWeight = 96;
  static int Weight(double ratio);

  Grain() = default;
  Grain(const Clip& clip, Region region, double speed, double fade_s);

  int weight() const { return weight_; }
  bool finished() const;
  // Writes one tick's frames.
  void Advance(const Clip& clip, float* frames);

  void Transfer(StateArchive& archive, const Clip& clip);

 private:
  void Derive();

  Region region_;
  double ratio_ = 1;
  double fade_ = 0;      // In frames, as asked for.
  int64_t elapsed_ = 0;  // In frames.

  // These follow from the above.
  double duration_ = 0;  // In frames.
  int filter_ = 0;
  int weight_ = kLeastWeight;
};

}  // namespace temblor
