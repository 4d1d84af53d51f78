// Text from scenes, nodes, gateways and logs must not steer the terminal that shows it.
#pragma once

#include <string>

#include "engine/core/status.h"

namespace temblor {

// Spells out control characters and those that reorder text, as in \u001b, which means the same
// within a string of JSON or TOML. Bytes that are not UTF-8 become U+FFFD. Tabs and line ends stay.
std::string Printable(string_view text);

// The same, with spaces for tabs and line ends, so that it cannot forge a line either.
std::string PrintableLine(string_view text);

}  // namespace temblor
