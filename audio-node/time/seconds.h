#pragma once

#include <chrono>

namespace temblor::node {

using Seconds = std::chrono::duration<double>;

inline std::chrono::nanoseconds Nanoseconds(double seconds) {
  return std::chrono::round<std::chrono::nanoseconds>(Seconds(seconds));
}

}  // namespace temblor::node
