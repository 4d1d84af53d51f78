#pragma once

#include <optional>
#include <string>

#include "clients/cli/command.h"
#include "engine/core/duration.h"
#include "engine/scene/input.h"

namespace temblor::cli {

// `--fade` and `--curve`.
struct FadeOptions {
  std::optional<double> seconds;
  std::string curve;

  void AddTo(Command& command) {
    command
        .Duration("--fade", seconds, 0, SecondsIn(kLongestDuration),
                  "Get there over this long, such as 90, 20m or 1h30m")
        .Choice("--curve", curve, CurveNames(), "The fade's shape (default: linear)");
  }

  template <typename Request>
  void Fill(Request& request) const {
    request.set_fade_s(seconds.value_or(0));
    request.set_curve(curve);
  }
};

}  // namespace temblor::cli
