#pragma once

#include "engine/core/status.h"

namespace temblor {

bool IsUtf8(string_view bytes);

}  // namespace temblor
