#pragma once

#include <optional>
#include <string>
#include <vector>

namespace temblor::gateway {

inline constexpr size_t kMaxMessageBytes = 2048;

// A reading as a board wrote it, before anyone knows whose it is.
struct Reading {
  std::vector<std::string> label;  // The words in front of it, less any unit.
  std::optional<double> number;    // None where the board says that it found nothing.
  std::optional<double> unit_cm;
};

// A distance in centimetres, or none when nothing is in range.
using Echo = std::optional<double>;

}  // namespace temblor::gateway
