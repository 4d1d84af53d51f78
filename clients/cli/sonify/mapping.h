// How a table is to sound.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "clients/cli/sonify/smoothing.h"
#include "engine/table/data_table.h"

namespace temblor::cli {

inline constexpr double kLongestDecaySeconds = 1.5;

// What the command line asks for. The rest is chosen from the data.
struct MappingWishes {
  // Columns. There is a series for each pitch. A single level or angle serves all.
  std::vector<std::string> pitches;
  std::vector<std::string> levels;
  std::vector<std::string> angles;
  std::optional<double> seconds;
  std::string voice;  // "bells", "glide" or empty.
  std::string scale;  // A name, "none" or empty.
};

// A column, as a share from 0 at `low` to 1 at `high`.
struct Dimension {
  int column = 0;
  double low = 0;
  double high = 1;
  std::optional<Smoothing> smoothing;
};

struct Series {
  std::optional<Dimension> pitch;  // None for a table of times alone.
  std::optional<Dimension> level;
  std::optional<Dimension> angle;
  int lowest_note = 0;  // As MIDI counts.
  int highest_note = 0;
  double degrees = 0;  // Without an `angle`.
};

struct Mapping {
  std::vector<Series> series;
  bool bells = false;
  double seconds = 0;
  double rows_per_second = 0;
  std::string scale;   // Or empty.
  double level = 0;    // The amplitude of each series.
  double decay_s = 0;  // Of a bell. With a `level`, the loudest have the longest instead.
};

absl::StatusOr<Mapping> ChooseMapping(const DataTable& table, const MappingWishes& wishes);

// A line for each choice.
std::vector<std::string> DescribeMapping(const DataTable& table, const Mapping& mapping);

}  // namespace temblor::cli
