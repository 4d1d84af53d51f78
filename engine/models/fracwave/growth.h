// How a score grows from a few lines: by sequencing, permutation and mutation.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/math/random.h"
#include "engine/model/table_reader.h"
#include "engine/models/fracwave/cell.h"

namespace temblor::fracwave {

// Cells in all of a score's streams together, and segments in any one layer.
inline constexpr int kMaxScoreSize = 10000;

// Refuses a number of `things` above kMaxScoreSize. Ask before growing anything.
absl::Status CheckScoreSize(const Setting& table, int64_t size, string_view things);

// The keys `sequence`, `permutations` and `repeat`, which streams and layers share.
class Arrangement {
 public:
  // `known` are the names of the `what`s that the sequence may use.
  Arrangement(TableReader& reader, string_view what, std::span<const std::string> known);

  // Indices among `known`, as written.
  const std::vector<int>& sequence() const { return sequence_; }
  // How often each of them comes in Order.
  int64_t rounds() const { return int64_t{permutations_} * repeat_; }
  // The sequence as written and then in each further permutation, all of it repeated.
  std::vector<int> Order() const;

 private:
  std::vector<int> sequence_;
  int permutations_;
  int repeat_;
};

// The key `percent`: which parameters mutate, and by how much.
class Mutation {
 public:
  explicit Mutation(TableReader& reader);

  bool Moves(int field) const;

  // The next cell of Manzolli's random walk, in which one parameter has moved. `reach` multiplies
  // the percentages.
  CellSpec After(CellSpec cell, Random& random, double reach) const;

 private:
  struct Change {
    int field = 0;
    double percent = 0;
  };

  std::vector<Change> changes_;
};

}  // namespace temblor::fracwave
