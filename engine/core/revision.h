#pragma once

#include <cstdint>

namespace temblor {

// The newest revision that this engine plays; it plays every earlier one too. It rises when the
// engine learns to make a sound that it could not make before. See docs/reference/compatibility.md.
inline constexpr uint32_t kEngineRevision = 6;
inline constexpr uint32_t kFirstRevision = 1;

constexpr bool CanPlayRevision(uint32_t revision) {
  return revision >= kFirstRevision && revision <= kEngineRevision;
}

}  // namespace temblor
