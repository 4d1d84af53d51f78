#include "engine/synthesis/ring_panner.h"

#include <algorithm>
#include <cmath>

namespace temblor {

void RingPanner::Add(const RoomSpec& room, int speaker, int row) {
  std::vector<int> clockwise;
  for (int index = 0; index < room.speakers(); ++index) {
    if (room.layout[index].panned()) clockwise.push_back(index);
  }
  std::ranges::stable_sort(clockwise, {}, [&](int index) { return room.angles[index]; });
  const auto edge_after = [&](size_t rank) {
    const size_t next = (rank + 1) % clockwise.size();
    return AddEdge(
        (room.angles[clockwise[rank]] + room.angles[clockwise[next]] + (next == 0 ? 1 : 0)) / 2);
  };
  const size_t rank = std::ranges::find(clockwise, speaker) - clockwise.begin();
  arcs_.arcs.push_back(
      {row, edge_after((rank + clockwise.size() - 1) % clockwise.size()), edge_after(rank)});
}

int RingPanner::AddEdge(double turns) {
  const auto edge = static_cast<float>(turns - std::floor(turns));
  std::vector<float>& edges = arcs_.edges;
  const auto index =
      static_cast<size_t>(std::find(edges.begin(), edges.end(), edge) - edges.begin());
  if (index == edges.size()) edges.push_back(edge);
  return static_cast<int>(index);
}

}  // namespace temblor
