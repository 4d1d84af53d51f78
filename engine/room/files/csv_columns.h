// What the headings of a table of speakers mean.
#pragma once

#include <map>

#include "engine/room/files/layout_builder.h"
#include "engine/table/splitter.h"

namespace temblor {

struct CsvColumn {
  enum class Kind {
    kX,
    kY,
    kZ,
    kAngle,
    kElevation,
    kDistance,
    kOutput,
    kChannel,  // The output, unless another column is.
    kId,       // Likewise. Such a column without any number is kName.
    kSubwoofer,
    kType,
    kName,
    kGain,
    kDelay,
  };

  Kind kind;
  size_t index = 0;
  std::string heading;
  std::string unit;             // As UnitScale takes it, or empty.
  std::optional<Azimuth> turn;  // If the heading says.
};

using CsvColumns = std::map<CsvColumn::Kind, CsvColumn>;

// What turns `unit`, in any letter case, into metres, degrees, decibels or milliseconds. Nothing
// if such a column cannot have that unit.
std::optional<double> UnitScale(CsvColumn::Kind kind, string_view unit);

bool IsLayoutHeading(const std::string& cell);
// Whether a row names x and y, or an angle.
bool IsLayoutHeader(const tabular::Cells& cells);

// Notes the columns that it leaves out, and refuses one that might have changed the layout.
absl::StatusOr<CsvColumns> FindLayoutColumns(const tabular::Cells& header,
                                             const std::vector<bool>& has_numbers,
                                             LayoutBuilder& layout);

}  // namespace temblor
