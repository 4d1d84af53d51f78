#include "engine/models/fracwave/growth.h"

#include <algorithm>
#include <numeric>

#include "engine/core/names.h"

namespace temblor::fracwave {
namespace {

constexpr size_t kMaxSequence = 1000;

}  // namespace

absl::Status CheckScoreSize(const Setting& table, int64_t size, string_view things) {
  if (size <= kMaxScoreSize) return absl::OkStatus();
  return table.Error(absl::StrCat("the score would grow to ", size, " ", things,
                                  ", and the limit is ", kMaxScoreSize));
}

Arrangement::Arrangement(TableReader& reader, string_view what, std::span<const std::string> known)
    : permutations_(reader.Integer("permutations", 1, 1, kMaxScoreSize)),
      repeat_(reader.Integer("repeat", 1, 1, kMaxScoreSize)) {
  for (const Setting& item : reader.List("sequence", kMaxSequence)) {
    const bool is_text = item.type == Setting::Type::kText;
    const absl::StatusOr<int> index = FindName(what, is_text ? item.text : item.Shown(), known);
    if (index.ok()) {
      sequence_.push_back(*index);
    } else {
      reader.Fail(item.Error(index.status().message()));
    }
  }
  if (sequence_.empty()) reader.Fail("sequence", absl::StrCat("needs at least one ", what));
}

std::vector<int> Arrangement::Order() const {
  std::vector<int> order;
  for (int round = 0; round < repeat_; ++round) {
    std::vector<int> indices(sequence_.size());
    std::iota(indices.begin(), indices.end(), 0);
    for (int permutation = 0; permutation < permutations_; ++permutation) {
      for (const int index : indices) order.push_back(sequence_[index]);
      std::next_permutation(indices.begin(), indices.end());
    }
  }
  return order;
}

Mutation::Mutation(TableReader& reader) {
  const Setting* table = reader.Take("percent");
  if (table != nullptr && table->type == Setting::Type::kTable) {
    TableReader percents(*table);
    for (int field = 0; field < kFields; ++field) {
      const Parameter& parameter = CellParameters()[field];
      if (parameter.type != Parameter::Type::kReal) continue;
      const double percent = percents.Number(parameter.name, 0, 0, 1000);
      if (percent > 0) changes_.push_back({field, percent});
    }
    reader.Fail(percents.Finish());
  }
  if (changes_.empty()) reader.Fail("percent", "needs what mutates, as in { a = 20, f_osc = 10 }");
}

bool Mutation::Moves(int field) const {
  return std::ranges::count(changes_, field, &Change::field) > 0;
}

CellSpec Mutation::After(CellSpec cell, Random& random, double reach) const {
  const Change& change = changes_[random.Below(static_cast<int>(changes_.size()))];
  cell.mutation[change.field] += (random.Unit() - 0.5) * change.percent / 100 * reach;
  return cell;
}

}  // namespace temblor::fracwave
