#pragma once

#include <string>

#include "engine/text/setting.h"

namespace temblor {

// The inverse of ParseToml. Unlike toml++'s own writer, it keeps the order of the keys. Implied
// settings are left out.
std::string WriteToml(Setting root);

// `2`, and `h = 2`.
std::string TomlValue(const Setting& setting);
std::string TomlPair(const Setting& entry);

}  // namespace temblor
