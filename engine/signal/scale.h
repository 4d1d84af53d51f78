#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// Gives each whole number, or degree, a pitch. Degree 0 is the root.
class Scale {
 public:
  enum class Kind {
    kPentatonic,
    kMajor,
    kChromatic,
    kHarmonics,
    kBohlenPierce,
    kMinor,
    kMinorPentatonic,
    kWholeTone,
    kEqual
  };
  // CHON's five, which come first.
  static constexpr std::array kNames = {"pentatonic", "major", "chromatic", "harmonics",
                                        "bohlen-pierce"};
  static std::vector<std::string> AllNames();

  explicit Scale(Kind kind);
  // It repeats at the last of them.
  static Scale FromRatios(std::span<const double> ratios);
  // Reads a Scala file (.scl) in UTF-8. An error names the line.
  static absl::StatusOr<Scale> FromScala(string_view text);
  // Refuses one of Scala's keyboard maps (.kbm), by its name or its text. FromScala takes a few of
  // them for scales, because logged sessions have played them so.
  static absl::Status CheckNotKeyboardMap(string_view file_name, string_view text);

  // The natural logarithm of a degree's frequency over the root's.
  double Interval(int degree) const;

  // Whether it repeats upward, by a cent at least.
  bool rises() const;
  // The Interval that is nearest to any, in a scale that rises.
  double Nearest(double interval) const;

 private:
  explicit Scale(std::vector<double> intervals);

  // Of degrees 1 and up. The scale repeats at the last. Empty for the harmonics, which never do.
  std::vector<double> intervals_;
  std::vector<double> ascending_;  // The same within one repeat, from 0 to its end.
};

}  // namespace temblor
