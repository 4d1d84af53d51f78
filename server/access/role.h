#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::server {

enum class Role { kNode, kGateway, kViewer, kOperator };

// In the order of Role.
inline const std::vector<std::string>& RoleNames() {
  static const std::vector<std::string> names = {"node", "gateway", "viewer", "operator"};
  return names;
}

inline const std::string& RoleName(Role role) { return RoleNames()[static_cast<size_t>(role)]; }

}  // namespace temblor::server
