// A sound cell: the parameters of a few dozen milliseconds of FracWave (Manzolli, Table 1).
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <vector>

#include "engine/model/parameters.h"
#include "engine/models/fracwave/maps.h"

namespace temblor::fracwave {

inline constexpr int kMaxTaps = 16;

// The rows of CellParameters that hold one number. The filter comes after them.
enum Field {
  kMap,
  kDurationMs,
  kA,
  kB,
  kC,
  kX0,
  kY0,
  kOversampling,
  kFOsc,
  kFRef,
  kAlpha,
  kRefill,
  kRecordingMix,
  kFields
};

const std::vector<Parameter>& CellParameters();

// The averaging filter's coefficients, each divided by their number.
using Weights = std::array<double, kMaxTaps>;
Weights FilterWeights(const Value& filter);

// A cell as it is written. What it leaves out comes from the instrument, as that is at the moment.
struct CellSpec {
  // `parameters` start with the CellParameters.
  static CellSpec OfInstrument(const Parameters& parameters);

  // What is left of it while the instrument holds some parameters.
  CellSpec Under(const CellSpec& instrument) const;
  // Whether it gives a row of CellParameters another value than the instrument's.
  bool Decides(int row) const {
    return row == kFields ? weights.has_value() : values[row] || mutation[row] != 0;
  }

  std::array<std::optional<double>, kFields> values;
  std::optional<Weights> weights;
  std::array<double, kFields> mutation{};  // To be added, as a share of each value's size.
  std::bitset<kFields + 1> held;  // Of the instrument's: the rows that overrule every cell.
};

// A cell as it plays.
struct Cell {
  Cell() = default;
  Cell(const CellSpec& written, const CellSpec& instrument, double semitones);

  double operator[](Field field) const { return values[field]; }
  Map map() const { return static_cast<Map>(static_cast<int>(values[kMap])); }
  Coefficients coefficients() const { return {values[kA], values[kB], values[kC]}; }

  // Whether this cell can turn into `other` by gliding, without starting again.
  bool StartsLike(const Cell& other) const;
  // Runs one tick, and tells whether there is still some way to go.
  bool GlideTo(const Cell& target);
  void MoveStart(Point offset);

  void Transfer(StateArchive& archive);

  std::array<double, kFields> values{};
  Weights weights{};
  double speed = 1;  // The transposition, as a ratio.
};

}  // namespace temblor::fracwave
