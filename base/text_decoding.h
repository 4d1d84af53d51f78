#pragma once

#include <string>

#include "engine/core/status.h"

namespace temblor {

// A text file from any editor as UTF-8 with \n line ends. Takes UTF-8, UTF-16 and UTF-32 with or
// without a byte-order mark, and reads anything else as Windows-1252, which includes Latin-1.
absl::StatusOr<std::string> DecodeText(string_view bytes);

// Whether DecodeText has to assume Windows-1252, which no file can say for itself.
bool NeedsCodePage(string_view bytes);

}  // namespace temblor
