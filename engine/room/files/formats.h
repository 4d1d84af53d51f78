// The reader of each format, and what they share.
#pragma once

#include <algorithm>

#include "engine/room/files/layout_builder.h"
#include "engine/room/files/xml.h"

namespace temblor {

inline constexpr size_t kMaxLayoutDepth = 32;

absl::StatusOr<LayoutFile> ReadLegacySpatGris(const XmlElement& root);
absl::StatusOr<LayoutFile> ReadSpatGris(const XmlElement& root);  // Versions 3 and 4.
absl::StatusOr<LayoutFile> ReadSsrSetup(const XmlElement& root);
absl::StatusOr<LayoutFile> ReadIemLayout(string_view text);
absl::StatusOr<LayoutFile> ReadCsvLayout(string_view text, std::optional<Azimuth> azimuth);

// A finite number with a decimal point, whatever the locale.
std::optional<double> ParseDecimal(string_view text);

inline string_view FirstLine(string_view text) { return text.substr(0, text.find('\n')); }

inline int CountLineEnds(string_view text) {
  return static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace temblor
