#pragma once

#include "engine/text/setting.h"

namespace temblor {

size_t ByteOf(string_view document, Setting::Position position);

// An error at one byte of a setting's text, with the line and the column that it has in its file:
//
//   storm.toml:7:6: equations: `reason`
//     x' = sigam*(y - x)
//          ^
absl::Status ErrorAt(const Setting& setting, size_t offset, string_view reason);

// Whether the file has that byte as a backslash and a letter, such as \n.
bool IsEscaped(const Setting& setting, size_t offset);

}  // namespace temblor
