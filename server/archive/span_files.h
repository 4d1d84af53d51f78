// A span of a session as a file for other programs, made piece by piece.
#pragma once

#include <functional>
#include <string>

#include "server/log/player.h"

namespace temblor::server {

// About as much as a sink is given at once.
inline constexpr size_t kPieceBytes = 128 << 10;

// An error from it ends the work.
using ByteSink = std::function<absl::Status(string_view)>;

// Text that no spreadsheet would split, or take for a formula.
std::string CsvCell(string_view text);

// With a header.
absl::Status WriteEventsCsv(const LogReader& reader, int64_t session, TickSpan span,
                            absl::TimeZone zone, const ByteSink& sink);
// An array of objects.
absl::Status WriteEventsJson(const LogReader& reader, int64_t session, TickSpan span,
                             absl::TimeZone zone, const ByteSink& sink);

// Broadcast WAV in 32-bit float, and FLAC in 24 bits. Both refuse a span that would pass 4 GiB as
// WAV.
absl::Status WriteWav(SessionPlayer& player, const Channels& channels, TickSpan span,
                      const ByteSink& sink);
absl::Status WriteFlac(SessionPlayer& player, const Channels& channels, TickSpan span,
                       const ByteSink& sink);

}  // namespace temblor::server
