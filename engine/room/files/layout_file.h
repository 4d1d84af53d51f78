// Reads the layout files that venues already have. docs/reference/layout-files.md describes them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/room/layout.h"

namespace temblor {

inline constexpr size_t kMaxLayoutBytes = 4 << 20;

// Which way a table's `azimuth` column turns, seen from above.
enum class Azimuth { kClockwise, kAnticlockwise };

struct LayoutFile {
  std::string format;                    // "SpatGRIS 3".
  Layout speakers;                       // As SortAndCheck leaves them.
  std::vector<std::string> notes;        // A sentence for each thing that was assumed or left out.
  std::map<int, std::string> locations;  // Of each output's speaker, such as "line 7".
};

// `text` is in UTF-8, and its contents decide the format. An error starts with `name`.
// `listener` is where the ears are, in the file's own coordinates.
absl::StatusOr<LayoutFile> ReadLayoutFile(string_view name, string_view text,
                                          std::optional<Azimuth> azimuth, Point listener = {});

}  // namespace temblor
