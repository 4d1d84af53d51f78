#pragma once

#include <algorithm>
#include <cmath>

#include "engine/models/scratch/settings.h"

namespace temblor::scratch {

// Decides λ. The sweep has it until someone sets `lambda`, so that a hand on a control always wins.
// It has it again once `lambda` is unset, or the sweep is restarted.
class Sweep {
 public:
  explicit Sweep(const Settings& settings) : held_(settings.lambda_pinned) {}

  void Change(const Settings& before, const Settings& now) {
    if (now.sweep != before.sweep) Restart();
    if (now.lambda != before.lambda || (now.lambda_pinned && !before.lambda_pinned)) held_ = true;
    if (now.lambda_is_default) held_ = false;
  }

  bool Runs(const Settings& settings) const { return settings.sweep != SweepMode::kOff && !held_; }

  void Restart() {
    held_ = false;
    progress_ = 0;
  }

  // Starts `share` of the way through a stroke. A sweep that runs once is heard whole.
  void SkipAhead(const Settings& settings, double share) {
    if (Runs(settings) && settings.sweep != SweepMode::kOnce) progress_ = share;
  }

  // Tells whether it reached an end.
  bool Advance(const Settings& settings, double seconds) {
    if (!Runs(settings)) return false;
    const double moved = progress_ + seconds / settings.sweep_s;
    const bool once = settings.sweep == SweepMode::kOnce;
    const bool ended = std::floor(moved) > std::floor(progress_) && !(once && progress_ >= 1);
    const double round = settings.sweep == SweepMode::kBounce ? 2 : 1;
    progress_ = once ? std::min(moved, 1.0) : std::fmod(moved, round);
    return ended;
  }

  double Lambda(const Settings& settings) const {
    if (!Runs(settings)) return settings.lambda;
    const double along = progress_ <= 1 ? progress_ : 2 - progress_;
    return std::clamp(settings.sweep_from + along * (settings.sweep_to - settings.sweep_from), 0.0,
                      1.0);
  }

  void Transfer(StateArchive& archive) {
    archive.Field(held_);
    archive.Field(progress_, 0, 2);
  }

 private:
  bool held_;
  double progress_ = 0;  // From 1 to 2 it is on its way back.
};

}  // namespace temblor::scratch
