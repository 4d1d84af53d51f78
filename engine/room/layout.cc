#include "engine/room/layout.h"

#include <algorithm>

namespace temblor {

absl::Status MeasureFrom(Point listener, Speaker& speaker) {
  if (listener == Point()) return absl::OkStatus();
  if (speaker.measured) {
    speaker.position = speaker.position - listener;
  } else if (speaker.panned()) {
    return Invalid("the speaker on output ", speaker.output,
                   " has only a direction, so `listener` cannot move it; give its distance");
  }
  return absl::OkStatus();
}

absl::Status CheckPosition(const Speaker& speaker) {
  constexpr double kNearest = 0.001;
  const double distance = speaker.position.distance();
  if (!std::isfinite(distance) || distance > kFarthestSpeaker) {
    return Invalid("the speaker on output ", speaker.output, " is more than ", kFarthestSpeaker,
                   " m away; positions are in metres");
  }
  if (speaker.panned() && distance < kNearest) {
    return Invalid("the speaker on output ", speaker.output,
                   " is at the listener, so it has no direction; positions are measured from "
                   "the listener's ears, unless `listener` says where those are");
  }
  return absl::OkStatus();
}

absl::Status SortAndCheck(Layout& layout) {
  if (layout.empty()) return Invalid("the layout has no speakers");
  if (std::ranges::none_of(layout, &Speaker::panned))
    return Invalid("the layout has no speakers but subwoofers and direct outputs");
  std::ranges::stable_sort(layout, {}, &Speaker::output);
  int last = 0;
  for (const Speaker& speaker : layout) {
    if (speaker.output < 1 || speaker.output > kMaxSpeakers)
      return Invalid("output ", speaker.output, " is not from 1 to ", kMaxSpeakers);
    if (speaker.output == last) return Invalid("two speakers are on output ", last);
    last = speaker.output;
    RETURN_IF_ERROR(CheckPosition(speaker));
  }
  return absl::OkStatus();
}

std::string ListOutputs(const Layout& layout) {
  std::string list;
  for (size_t first = 0, last = 0; first < layout.size(); first = ++last) {
    while (last + 1 < layout.size() && layout[last + 1].output == layout[last].output + 1) ++last;
    absl::StrAppend(&list, first == 0 ? "" : ", ", layout[first].output);
    if (last > first) absl::StrAppend(&list, " to ", layout[last].output);
  }
  return list;
}

}  // namespace temblor
