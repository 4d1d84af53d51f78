#include "engine/models/table/packed_column.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>

namespace temblor::table {
namespace {

constexpr std::array kPowersOfTen = {1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

std::optional<uint8_t> DecimalsOf(std::span<const double> values) {
  uint8_t decimals = 0;
  for (const double value : values) {
    if (std::isnan(value)) continue;
    while (std::rint(value * kPowersOfTen[decimals]) / kPowersOfTen[decimals] != value) {
      if (++decimals == kPowersOfTen.size()) return std::nullopt;
    }
  }
  return decimals;
}

template <typename Number>
void AppendNumbers(std::span<const double> values, double factor, std::string& bytes) {
  size_t at = bytes.size();
  bytes.resize(at + values.size() * sizeof(Number));
  double held = *std::ranges::find_if(values, [](double value) { return !std::isnan(value); });
  for (const double value : values) {
    if (!std::isnan(value)) held = value;
    const auto number =
        static_cast<Number>(std::is_integral_v<Number> ? std::rint(held * factor) : held);
    std::memcpy(&bytes[at], &number, sizeof number);
    at += sizeof number;
  }
}

template <typename Number>
double NumberAt(string_view numbers, size_t row) {
  Number number;
  std::memcpy(&number, numbers.data() + row * sizeof number, sizeof number);
  return number;
}

}  // namespace

PackedColumn PackedColumn::Pack(std::span<const double> values, std::string& bytes) {
  PackedColumn column;
  std::string gaps((values.size() + 7) / 8, 0);
  double largest = 0;
  for (size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) {
      column.has_gaps_ = true;
      gaps[row / 8] = static_cast<char>(gaps[row / 8] | 1 << (row % 8));
    } else {
      largest = std::max(largest, std::abs(values[row]));
    }
  }
  const std::optional<uint8_t> decimals = DecimalsOf(values);
  const double factor = kPowersOfTen[decimals.value_or(0)];
  if (const double whole = std::rint(largest * factor); decimals && whole <= INT32_MAX) {
    column.decimals_ = *decimals;
    column.width_ = whole <= INT8_MAX ? 1 : whole <= INT16_MAX ? 2 : 4;
  }
  if (column.width_ == 1) AppendNumbers<int8_t>(values, factor, bytes);
  if (column.width_ == 2) AppendNumbers<int16_t>(values, factor, bytes);
  if (column.width_ == 4) AppendNumbers<int32_t>(values, factor, bytes);
  if (column.width_ == 8) AppendNumbers<double>(values, factor, bytes);
  if (column.has_gaps_) bytes += gaps;
  return column;
}

void PackedColumn::Transfer(StateArchive& archive) {
  archive.Field(width_, 1, 8);
  archive.Require(std::has_single_bit(width_));
  archive.Field(decimals_, 0, kPowersOfTen.size() - 1);
  archive.Field(has_gaps_);
}

bool PackedColumn::Attach(size_t rows, string_view& bytes) {
  const size_t gap_bytes = has_gaps_ ? (rows + 7) / 8 : 0;
  if (bytes.size() < rows * width_ + gap_bytes) return false;
  numbers_ = bytes.substr(0, rows * width_);
  gaps_ = bytes.substr(numbers_.size(), gap_bytes);
  bytes.remove_prefix(numbers_.size() + gap_bytes);
  for (size_t row = 0; width_ == sizeof(double) && row < rows; ++row) {
    if (const double value = (*this)[row]; std::isnan(value) || std::abs(value) > kLargest)
      return false;
  }
  return true;
}

double PackedColumn::operator[](size_t row) const {
  if (width_ == 8) return NumberAt<double>(numbers_, row);
  const double whole = width_ == 4   ? NumberAt<int32_t>(numbers_, row)
                       : width_ == 2 ? NumberAt<int16_t>(numbers_, row)
                                     : NumberAt<int8_t>(numbers_, row);
  return whole / kPowersOfTen[decimals_];
}

}  // namespace temblor::table
