// Which parts of the log are old. Imported sessions never are. docs/sessions.md gives the rules.
#pragma once

#include <vector>

#include "server/log/prune.h"

namespace temblor::server {

// What is dated more than `keep` before `now`, taking the clock at its word.
absl::StatusOr<std::vector<Cut>> PlanPruning(Database& database, absl::Time now,
                                             absl::Duration keep);

}  // namespace temblor::server
