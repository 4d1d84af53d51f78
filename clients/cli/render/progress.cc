#include "clients/cli/render/progress.h"

#include <cstdio>
#include <string>

#include <absl/strings/str_format.h>
#include <unistd.h>

namespace temblor::cli {

ProgressBar::ProgressBar()
    : on_terminal_(isatty(STDERR_FILENO) != 0), started_(SystemClock().Now()) {}

ProgressBar::~ProgressBar() {
  if (shown_) std::fputs("\r\x1b[K", stderr);
}

void ProgressBar::Show(double share_done) {
  constexpr int kWidth = 40;
  const LocalTime now = SystemClock().Now();
  if (!on_terminal_ || share_done <= 0 ||
      now - shown_.value_or(started_) < std::chrono::milliseconds(200))
    return;
  shown_ = now;
  const auto filled = static_cast<int>(share_done * kWidth);
  const absl::Duration left = absl::FromChrono(now - started_) * (1 / share_done - 1);
  absl::FPrintF(stderr, "\r[%s%s] %3.0f%%  %s left\x1b[K", std::string(filled, '#'),
                std::string(kWidth - filled, ' '), 100 * share_done,
                absl::FormatDuration(absl::Ceil(left, absl::Seconds(1))));
}

}  // namespace temblor::cli
