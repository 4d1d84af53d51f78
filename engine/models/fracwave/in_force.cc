#include "engine/models/fracwave/in_force.h"

#include <algorithm>

namespace temblor::fracwave {
namespace {

std::vector<double> FilterOf(const Weights& weights) {
  std::vector<double> filter(weights.begin(), weights.end());
  while (filter.size() > 1 && filter.back() == 0) filter.pop_back();
  for (double& coefficient : filter) coefficient *= static_cast<double>(filter.size());
  return filter;
}

}  // namespace

void MarkScored(const Score& score, std::vector<Parameter>& table) {
  for (int row = 0; row <= kFields; ++row) {
    table[row].scored =
        std::ranges::any_of(score.cells, [&](const CellSpec& cell) { return cell.Decides(row); });
  }
  // A later generation may take a step that this one has not.
  for (const Walk& walk : score.walks) {
    for (int field = 0; field < kFields; ++field) table[field].scored |= walk.mutation.Moves(field);
  }
}

std::optional<Override> OverrideBy(const CellSpec& playing, const CellSpec& instrument,
                                   string_view parameter) {
  const std::vector<Parameter>& table = CellParameters();
  const auto row =
      static_cast<int>(std::ranges::find(table, parameter, &Parameter::name) - table.begin());
  if (row > kFields) return std::nullopt;
  const bool by_cell = playing.Under(instrument).Decides(row);
  if (!by_cell && (row == kFields || instrument.values[row])) return std::nullopt;
  const Cell cell(playing, instrument, 0);
  return Override{by_cell ? "cell" : "map",
                  row == kFields ? FilterOf(cell.weights) : std::vector{cell.values[row]}};
}

}  // namespace temblor::fracwave
