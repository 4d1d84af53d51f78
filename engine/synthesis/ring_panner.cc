#include "engine/synthesis/ring_panner.h"

#include <algorithm>
#include <cmath>

namespace temblor {

void RingPanner::Add(const RoomSpec& room, int speaker, int row) {
  // In a layout, speakers above one another share an arc, or the middle ones would have none.
  const auto angle_of = [&](int index) {
    constexpr double kSteps = 36000;
    const double turns = room.angles[index];
    return room.has_layout ? std::fmod(std::round(turns * kSteps), kSteps) / kSteps : turns;
  };
  std::vector<std::pair<double, int>> clockwise;
  for (int index = 0; index < room.speakers(); ++index) {
    if (room.layout[index].panned())
      clockwise.emplace_back(angle_of(index), room.has_layout ? 0 : index);
  }
  std::ranges::sort(clockwise);
  const std::pair own(angle_of(speaker), room.has_layout ? 0 : speaker);
  const auto sharing = static_cast<float>(std::ranges::count(clockwise, own));
  clockwise.erase(std::unique(clockwise.begin(), clockwise.end()), clockwise.end());

  const auto edge_after = [&](size_t rank) {
    const size_t next = (rank + 1) % clockwise.size();
    return AddEdge((clockwise[rank].first + clockwise[next].first + (next == 0 ? 1 : 0)) / 2);
  };
  const size_t rank = std::ranges::find(clockwise, own) - clockwise.begin();
  arcs_.arcs.push_back({row, edge_after((rank + clockwise.size() - 1) % clockwise.size()),
                        edge_after(rank), clockwise.size() == 1, 1 / std::sqrt(sharing)});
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
