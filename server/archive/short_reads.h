// Reading much of a log that a server is writing. A long read would hold up its checkpoints.
#pragma once

#include <functional>

#include "server/log/database.h"
#include "server/log/reader.h"

namespace temblor::server {

// Long work asks this now and then, and ends with its error.
using Interruption = std::function<absl::Status()>;

// Runs a query on (session, from, to) for one day after another.
inline absl::Status EachByDay(const LogReader& reader, string_view sql, int64_t session,
                              TickSpan span, absl::FunctionRef<void(const SqlRow&)> take) {
  constexpr std::chrono::hours kDay(24);
  for (Tick from = span.from; from < span.to; from += kDay) {
    RETURN_IF_ERROR(
        reader.database().Each(sql, {session, from, std::min(from + kDay, span.to)}, take));
  }
  return absl::OkStatus();
}

}  // namespace temblor::server
