#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "engine/core/state_archive.h"

namespace temblor::table {

// A column's numbers in few bytes, with no bit of them lost: as whole numbers over a power of ten
// where that is exact, and otherwise as doubles. A gap has the last value, or else the first.
class PackedColumn {
 public:
  static constexpr double kLargest = 1e100;  // Sums and differences of these are finite.

  // Appends the column to `bytes`. A gap is NaN.
  static PackedColumn Pack(std::span<const double> values, std::string& bytes);

  // Carries how it is packed.
  void Transfer(StateArchive& archive);
  // Takes its numbers from the front of `bytes`, which must outlive it. Tells whether they are
  // there, and within kLargest.
  bool Attach(size_t rows, string_view& bytes);

  double operator[](size_t row) const;
  bool IsGap(size_t row) const { return has_gaps_ && (gaps_[row / 8] >> (row % 8) & 1) != 0; }

 private:
  uint8_t width_ = sizeof(double);  // In bytes.
  uint8_t decimals_ = 0;
  bool has_gaps_ = false;
  string_view numbers_;
  string_view gaps_;  // A bit for each row.
};

}  // namespace temblor::table
