#pragma once

#include <algorithm>
#include <limits>

namespace temblor::equations {

struct Range {
  void Add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  void Add(const Range& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  bool empty() const { return low > high; }
  double width() const { return empty() ? 0 : high - low; }
  double magnitude() const { return empty() ? 0 : std::max(-low, high); }

  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
};

}  // namespace temblor::equations
