// Scene formats. They differ only in the defaults of some keys, so a better sound is a key whose
// default a later format changes, and never a fork in the code.
#pragma once

#include <span>

#include "engine/text/setting.h"

namespace temblor {

inline constexpr int kSceneFormat = 2;  // The latest.

// A key whose default differs from format 1's, which is the one that the key's reader has.
struct FormatDefault {
  int format;         // From this one on.
  string_view table;  // "room", "instrument", "sensor" or "route"; empty for the top of the file.
  string_view kind;   // The instrument's model or the sensor's kind; empty for any.
  string_view key;
  string_view value;  // In TOML.
};

// All of them, those of later formats last. docs/reference/scenes.md lists them under "Formats".
std::span<const FormatDefault> FormatDefaults();

// 1 for a document that names none.
absl::StatusOr<int> ReadFormat(const Setting& document);

// Adds those of `defaults` that the format has and the document leaves out, as implied settings.
void ImplyDefaults(int format, std::span<const FormatDefault> defaults, Setting& document);

// A document of format 1, with no `format`, that means the same.
Setting AsFormat1(Setting document);

}  // namespace temblor
