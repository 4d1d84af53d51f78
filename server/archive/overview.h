// A span of a session at a glance.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/log/reader.h"

namespace temblor::server {

// The lists have a value for each of the span's equal parts.
struct Overview {
  std::vector<float> loudness;                           // Root mean square.
  std::map<std::string, std::vector<int>> events;        // By kind.
  std::map<std::string, std::vector<int>> combinations;  // By instrument, at the part's end.
};

absl::StatusOr<Overview> Survey(const LogReader& reader, int64_t session,
                                const std::shared_ptr<const Scene>& scene, TickSpan span,
                                int bin_count);

// How many there are of each kind.
using Tally = std::map<std::string, int64_t>;
absl::StatusOr<Tally> EventsByKind(const LogReader& reader, int64_t session, TickSpan span);
absl::StatusOr<Tally> InputsByKind(const LogReader& reader, int64_t session, TickSpan span);

// By its start, for every hour of the clock in which some of the span sounded.
absl::StatusOr<std::map<absl::Time, int>> VisitorsByHour(
    const LogReader& reader, int64_t session, TickSpan span,
    absl::TimeZone zone = absl::LocalTimeZone());

}  // namespace temblor::server
