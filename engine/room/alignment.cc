#include "engine/room/alignment.h"

#include <algorithm>

#include <absl/strings/str_format.h>

namespace temblor {
namespace {

bool HasDistance(const Speaker& speaker) {
  return speaker.measured && speaker.role != Speaker::Role::kDirect && speaker.position != Point();
}

}  // namespace

absl::Status CheckAlignable(const Layout& layout) {
  if (std::ranges::none_of(layout, HasDistance)) return absl::OkStatus();
  for (const Speaker& speaker : layout) {
    if (speaker.panned() && !HasDistance(speaker))
      return Invalid("speaker ", speaker.output,
                     " has no distance; give each in the room's layout");
  }
  return absl::OkStatus();
}

Alignment AlignmentOf(const Speaker& speaker, const Layout& layout) {
  if (!HasDistance(speaker)) return {};
  const double distance = speaker.position.distance();
  double farthest = distance;
  for (const Speaker& other : layout) {
    if (HasDistance(other)) farthest = std::max(farthest, other.position.distance());
  }
  return {(farthest - distance) / kSpeedOfSound, distance / farthest};
}

std::string DescribeAlignment(const Layout& layout) {
  const Speaker nearest = std::ranges::min(
      layout, {}, [&](const Speaker& speaker) { return AlignmentOf(speaker, layout).gain; });
  const Alignment most = AlignmentOf(nearest, layout);
  if (most.gain > 0.999) return "align has no effect, since no speaker is nearer than another";
  return absl::StrFormat(
      "align delays the nearest speaker, %d, by %.1f ms, and lowers it by %.1f dB", nearest.output,
      1000 * most.delay_s, -20 * std::log10(most.gain));
}

}  // namespace temblor
