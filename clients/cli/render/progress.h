#pragma once

#include <optional>

#include "base/clock.h"

namespace temblor::cli {

// A bar on standard error, if that is a terminal and the work takes a while. It leaves no trace.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void Show(double share_done);

 private:
  const bool on_terminal_;
  const LocalTime started_;
  std::optional<LocalTime> shown_;
};

}  // namespace temblor::cli
