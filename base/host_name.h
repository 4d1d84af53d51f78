#pragma once

#include <array>
#include <string>

#include <unistd.h>

namespace temblor {

// This computer's name.
inline std::string HostName() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace temblor
