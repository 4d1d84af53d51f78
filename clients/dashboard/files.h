// The dashboard's page, scripts, styles and fonts, as they are built into the program.
#pragma once

#include <map>
#include <string_view>

namespace temblor::dashboard {

// Each file's bytes by its URL path, such as "/index.html". Any thread may call it.
const std::map<std::string_view, std::string_view>& Files();

}  // namespace temblor::dashboard
