#pragma once

#include <string>

namespace temblor {

// Of the program, such as "1.2.0".
std::string Version();

}  // namespace temblor
