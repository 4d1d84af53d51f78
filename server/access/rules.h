#pragma once

#include <bit>
#include <initializer_list>

#include "server/access/role.h"

namespace temblor::server {

// Who may use one gRPC call or HTTP route.
class Rule {
 public:
  // An operator may do everything, and need not be listed.
  constexpr Rule(std::initializer_list<Role> roles) {
    for (const Role role : roles) roles_ |= Bit(role);
  }

  static constexpr Rule Public() {
    Rule rule{Role::kOperator};
    rule.is_public_ = true;
    return rule;
  }

  // Whether it needs no token.
  bool is_public() const { return is_public_; }
  bool Allows(Role role) const { return is_public_ || (roles_ & Bit(role)) != 0; }
  // The first role that is allowed, to name in a refusal.
  Role least_role() const { return static_cast<Role>(std::countr_zero(roles_)); }

 private:
  static constexpr unsigned Bit(Role role) { return 1U << static_cast<unsigned>(role); }

  unsigned roles_ = Bit(Role::kOperator);
  bool is_public_ = false;
};

// Null for a route that has no rule, and that nobody may therefore use.
const Rule* FindRule(string_view route);

}  // namespace temblor::server
