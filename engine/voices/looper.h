#pragma once

#include "engine/core/state_archive.h"
#include "engine/model/assets.h"
#include "engine/voices/loop_source.h"
#include "engine/voices/region.h"
#include "engine/voices/resample.h"

namespace temblor {

// Repeats a region of a clip. The region and the speed may move or jump, and make no click.
class Looper {
 public:
  Looper() = default;
  Looper(const Clip& clip, Region region, double speed);

  // Runs one tick on the way to `region` and `speed`, and writes its frames unless they are null.
  void Advance(const Clip& clip, Region region, double speed, float* frames);

  void Transfer(StateArchive& archive, const Clip& clip);

 private:
  struct Playhead {
    LoopSource loop;
    double position = 0;
    int filter = 0;  // That of the last tick.

    void Advance(const Clip& clip, double ratio, double next_ratio, bool steady, float* frames);
    void Transfer(StateArchive& archive, const Clip& clip);
  };

  // Carries on from `position` if that is in the region, and else starts the region.
  void Enter(const Clip& clip, Region region, double position);

  Region region_;
  double ratio_ = 0;
  Playhead playing_;
  Playhead leaving_;
  int age_ = 0;  // Ticks since the region changed, until it may change again.
};

}  // namespace temblor
