// The file `tokens`: a line for each token ever made, with its hash and never its secret.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <absl/time/time.h>

#include "server/access/access_folder.h"
#include "server/access/role.h"

namespace temblor::server {

inline constexpr char kTokenFile[] = "tokens";

struct TokenRecord {
  std::string name;
  Role role = Role::kViewer;
  // A secret is 128 random bits, so a plain SHA-256 cannot be searched.
  std::string hash;
  absl::Time created;
  std::optional<absl::Time> revoked;
};

struct TokenList {
  std::vector<TokenRecord> records;
  absl::Status damage;  // The first line that was left out, if any.
};

TokenList ParseTokens(string_view text);

// These three refuse a damaged file, rather than write it back without some of its lines.
absl::StatusOr<std::vector<TokenRecord>> ListTokens(const AccessFolder& folder);
// Gives the token. Without a name it gets the role's and a number.
absl::StatusOr<std::string> IssueToken(const AccessFolder& folder, Role role,
                                       const std::optional<std::string>& name, absl::Time now);
// Revokes all of `names` or none.
absl::Status RevokeTokens(const AccessFolder& folder, const std::vector<std::string>& names,
                          absl::Time now);

// NAME.SECRET, with a new secret.
absl::StatusOr<std::string> MakeToken(string_view name);

}  // namespace temblor::server
