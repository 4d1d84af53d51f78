// What `temblor sessions` prints about a log.
#pragma once

#include <vector>

#include "server/log/prune.h"
#include "server/log/reader.h"

namespace temblor::cli {

absl::Status PrintSessions(const server::LogReader& reader, bool json);
absl::Status PrintSession(const server::LogReader& reader, const server::SessionInfo& session,
                          std::optional<int> version, bool json);
absl::Status PrintLoggedEvents(const server::LogReader& reader, int64_t session,
                               server::TickSpan span, bool json);
void PrintCuts(const std::vector<server::Cut>& cuts, bool dry_run, bool json);

}  // namespace temblor::cli
