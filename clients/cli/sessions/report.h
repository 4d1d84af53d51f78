// What `temblor sessions` prints about a log.
#pragma once

#include <vector>

#include "clients/cli/sessions/log_source.h"
#include "server/log/prune.h"

namespace temblor::cli {

void PrintSessions(const v1::SessionList& list, bool json);
// A viewer is not given the `scene`.
void PrintSession(const v1::Summary& summary, const std::optional<v1::LoggedScene>& scene,
                  bool json);
absl::Status PrintLoggedEvents(const LogSource& log, const v1::FoundSpan& span);
void PrintCuts(const std::vector<server::Cut>& cuts, bool dry_run, bool json);

}  // namespace temblor::cli
