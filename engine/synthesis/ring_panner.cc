#include "engine/synthesis/ring_panner.h"

#include <algorithm>
#include <cmath>

namespace temblor {
namespace {

// Half a degree, and a little more, so that no usual spacing lies right on the limit.
constexpr double kSameColumnTurns = 0.503 / 360;

// Speakers that stand above one another. They share an arc, or the middle ones would have none.
struct Column {
  double turns;
  std::vector<int> speakers;
};

// Clockwise from the front. In a `ring`, every speaker is a column of its own, as in version 0.1.0.
std::vector<Column> ColumnsOf(const RoomSpec& room) {
  std::vector<int> clockwise;
  for (int index = 0; index < room.speakers(); ++index) {
    if (room.layout[index].panned()) clockwise.push_back(index);
  }
  std::ranges::stable_sort(clockwise, {}, [&](int index) { return room.angles[index]; });
  std::vector<Column> columns;
  for (const int index : clockwise) {
    const double turns = room.angles[index];
    if (columns.empty() || !room.has_layout || turns - columns.back().turns > kSameColumnTurns) {
      const bool closes = room.has_layout && !columns.empty() &&
                          columns.front().turns + 1 - turns <= kSameColumnTurns;
      if (closes) {
        columns.front().speakers.push_back(index);
        continue;
      }
      columns.push_back({turns});
    }
    columns.back().speakers.push_back(index);
  }
  return columns;
}

}  // namespace

void RingPanner::Add(const RoomSpec& room, int speaker, int row) {
  const std::vector<Column> columns = ColumnsOf(room);
  const auto edge_after = [&](size_t rank) {
    const size_t next = (rank + 1) % columns.size();
    return AddEdge((columns[rank].turns + columns[next].turns + (next == 0 ? 1 : 0)) / 2);
  };
  const auto own = std::ranges::find_if(
      columns, [&](const Column& column) { return std::ranges::count(column.speakers, speaker); });
  const size_t rank = own - columns.begin();
  arcs_.arcs.push_back({row, edge_after((rank + columns.size() - 1) % columns.size()),
                        edge_after(rank), columns.size() == 1,
                        1 / std::sqrt(static_cast<float>(own->speakers.size()))});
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
