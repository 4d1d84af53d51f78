// Sessions and moments as people and programs name them.
#pragma once

#include "server/log/reader.h"

namespace temblor::server {

// A session's number, or "last".
absl::StatusOr<SessionInfo> FindSession(const LogReader& reader, string_view id);

// A moment of a session: seconds from its tick 0 ("90.5"), the last time that the clock showed a
// time of day ("14:30", "14:30:15"), or a date and time ("2026-03-01 14:30"). Empty text is the
// session's first tick. A moment outside the session is InvalidArgument.
absl::StatusOr<Tick> FindMoment(const LogReader& reader, const SessionInfo& session,
                                string_view text, absl::TimeZone zone = absl::LocalTimeZone());

// From one such moment to another. An empty `to` is the session's end, and a time of day there is
// the first after `from`. A `to` past the end stands for the end.
absl::StatusOr<TickSpan> FindSpan(const LogReader& reader, const SessionInfo& session,
                                  string_view from, string_view to,
                                  absl::TimeZone zone = absl::LocalTimeZone());

// The part of the session that lies between two ticks; without `to`, up to its end.
absl::StatusOr<TickSpan> SpanWithin(const SessionInfo& session, int64_t from,
                                    std::optional<int64_t> to);

// The same, for a message with from_tick and an optional to_tick.
template <typename Request>
absl::StatusOr<TickSpan> RequestedSpan(const SessionInfo& session, const Request& request) {
  return SpanWithin(session, request.from_tick(),
                    request.has_to_tick() ? std::optional(request.to_tick()) : std::nullopt);
}

// "2026-03-01 14:30:15", as FindMoment takes it.
std::string FormatMoment(absl::Time time, absl::TimeZone zone = absl::LocalTimeZone());
// "2026-03-01T14:30:15.250+01:00", for programs. FindMoment takes this too.
std::string IsoTime(absl::Time time, absl::TimeZone zone = absl::LocalTimeZone());

}  // namespace temblor::server
