// A span of a session as a file for other programs, made piece by piece.
#pragma once

#include <functional>
#include <string>

#include "server/log/player.h"

namespace temblor::server {

// An error from it ends the work.
using ByteSink = std::function<absl::Status(string_view)>;

// With a header, and with no cell that a spreadsheet would take for a formula.
absl::Status WriteEventsCsv(const LogReader& reader, int64_t session, TickSpan span,
                            const ByteSink& sink);
// An array of objects.
absl::Status WriteEventsJson(const LogReader& reader, int64_t session, TickSpan span,
                             const ByteSink& sink);

// Broadcast WAV in 32-bit float. Refuses a span that would pass 4 GiB.
absl::Status WriteWav(SessionPlayer& player, const Channels& channels, TickSpan span,
                      const ByteSink& sink);

}  // namespace temblor::server
