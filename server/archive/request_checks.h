#pragma once

#include "engine/core/status.h"

namespace temblor::server {

inline absl::Status CheckCount(string_view name, int count, int most) {
  if (count >= 1 && count <= most) return absl::OkStatus();
  return Invalid(name, " must be from 1 to ", most);
}

}  // namespace temblor::server
