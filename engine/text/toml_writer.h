#pragma once

#include <string>

#include "engine/text/setting.h"

namespace temblor {

// The inverse of ParseToml. Unlike toml++'s own writer, it keeps the order of the keys.
std::string WriteToml(const Setting& root);

}  // namespace temblor
