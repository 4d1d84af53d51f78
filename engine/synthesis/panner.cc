#include "engine/synthesis/panner.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/synthesis/channels.h"

namespace temblor {

void GainMatrix::Reserve(size_t speakers, size_t columns) {
  // The room before each row holds kSilent, and keeps the rows of a power-of-two count out of each
  // other's cache sets.
  const size_t stride = kMaxLanes + PaddedSize(columns);
  if (stride <= stride_) return;
  std::vector<float> gains(speakers * stride);
  for (size_t speaker = 0; speaker < speakers; ++speaker)
    std::copy_n(gains_.data() + speaker * stride_, stride_, gains.data() + speaker * stride);
  gains_ = std::move(gains);
  stride_ = stride;
}

Panner::Panner(const Scene& scene, std::span<const int> speakers) {
  for (const int speaker : speakers) {
    const SpeakerLocation location = Locate(scene, speaker);
    const std::vector<double>& angles = scene.rooms[location.room].angles;
    std::optional<Arc>& arc = layout_.arcs.emplace_back();
    if (!location.angle || angles.size() == 1) continue;

    std::vector<int> clockwise(angles.size());
    std::iota(clockwise.begin(), clockwise.end(), 0);
    std::stable_sort(clockwise.begin(), clockwise.end(),
                     [&](int a, int b) { return angles[a] < angles[b]; });
    const auto edge_after = [&](size_t rank) {
      const size_t next = (rank + 1) % angles.size();
      return AddEdge((angles[clockwise[rank]] + angles[clockwise[next]] + (next == 0 ? 1 : 0)) / 2);
    };
    const size_t rank =
        std::find(clockwise.begin(), clockwise.end(), location.index) - clockwise.begin();
    arc = Arc{edge_after((rank + angles.size() - 1) % angles.size()), edge_after(rank)};
  }
}

int Panner::AddEdge(double turns) {
  const auto edge = static_cast<float>(turns - std::floor(turns));
  std::vector<float>& edges = layout_.edges;
  const auto index =
      static_cast<size_t>(std::find(edges.begin(), edges.end(), edge) - edges.begin());
  if (index == edges.size()) edges.push_back(edge);
  return static_cast<int>(index);
}

}  // namespace temblor
