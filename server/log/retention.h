// Which parts of the log are old. Imported sessions never are. docs/reference/log.md gives the
// rules.
#pragma once

#include <optional>
#include <vector>

#include "server/log/prune.h"

namespace temblor::server {

// What is dated more than `keep` before `now`, taking the clock at its word.
absl::StatusOr<std::vector<Cut>> PlanPruning(Database& database, absl::Time now,
                                             absl::Duration keep);

struct CautiousPlan {
  std::vector<Cut> cuts;  // The oldest first.
  // The date of the oldest thing that is kept although that date says that it should go.
  std::optional<absl::Time> held_from;
};

// The same for a server that nobody watches, whose clock may be wrong or may have been. It never
// leaves more than `keep` of playing time, whatever the dates.
absl::StatusOr<CautiousPlan> PlanCautiousPruning(Database& database, absl::Time now,
                                                 absl::Duration keep);

// Notes that a person vouches for the clock, so that cautious plans believe the pauses before
// `now`.
absl::Status ConfirmClock(Database& database, absl::Time now);

}  // namespace temblor::server
