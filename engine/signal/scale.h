#pragma once

#include <array>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// Gives each whole number, or degree, a pitch. Degree 0 is the root.
class Scale {
 public:
  // CHON's five.
  enum class Kind { kPentatonic, kMajor, kChromatic, kHarmonics, kBohlenPierce };
  static constexpr std::array kNames = {"pentatonic", "major", "chromatic", "harmonics",
                                        "bohlen-pierce"};

  explicit Scale(Kind kind);
  // Reads a Scala file (.scl) in UTF-8. An error names the line.
  static absl::StatusOr<Scale> FromScala(string_view text);

  // The natural logarithm of a degree's frequency over the root's.
  double Interval(int degree) const;

 private:
  explicit Scale(std::vector<double> intervals) : intervals_(std::move(intervals)) {}

  // Of degrees 1 and up. The scale repeats at the last. Empty for the harmonics, which never do.
  std::vector<double> intervals_;
};

}  // namespace temblor
