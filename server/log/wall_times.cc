#include "server/log/wall_times.h"

#include <algorithm>

namespace temblor::server {

absl::Time WallTimes::At(Tick tick) const {
  const auto after = std::partition_point(marks_.begin() + 1, marks_.end(),
                                          [&](const ClockMark& mark) { return mark.tick <= tick; });
  return std::prev(after)->TimeAt(tick);
}

std::optional<Tick> WallTimes::Find(absl::Time time, TickSpan span) const {
  std::optional<Tick> last;
  for (const Run& run : Runs(span)) {
    if (time >= run.from && time < run.to()) {
      last = run.ticks.from + absl::ToChronoMilliseconds(time - run.from);
    }
  }
  return last;
}

Tick WallTimes::Reaching(absl::Time time, TickSpan span) const {
  for (const Run& run : Runs(span)) {
    if (time >= run.to()) continue;
    return run.ticks.from + absl::ToChronoMilliseconds(std::max(time, run.from) - run.from);
  }
  return span.to;
}

std::vector<WallTimes::Run> WallTimes::Runs(TickSpan span) const {
  std::vector<Run> runs;
  for (size_t i = 0; i < marks_.size(); ++i) {
    const Tick from = std::max(span.from, marks_[i].tick);
    const Tick to = i + 1 < marks_.size() ? std::min(span.to, marks_[i + 1].tick) : span.to;
    if (from < to) runs.push_back({marks_[i].TimeAt(from), {from, to}});
  }
  return runs;
}

}  // namespace temblor::server
