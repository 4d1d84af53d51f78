#include "server/archive/visitor_counts.h"

#include "server/archive/coverage.h"
#include "server/log/session_lookup.h"

namespace temblor::server {
namespace {

using CountUnit = v1::CountVisitorsRequest::Unit;

constexpr size_t kMostPeriods = 20000;

CountUnit UnitToSuit(TimeSpan times) {
  // With an hour to spare, for a day on which the clock goes back.
  if (times.length() <= absl::Hours(2 * 24 + 1)) return v1::CountVisitorsRequest::HOUR;
  return times.length() <= absl::Hours(92 * 24 + 1) ? v1::CountVisitorsRequest::DAY
                                                    : v1::CountVisitorsRequest::MONTH;
}

absl::StatusOr<std::vector<TimeSpan>> CutIntoPeriods(const Coverage& coverage, CountUnit unit) {
  const auto period_of = unit == v1::CountVisitorsRequest::HOUR  ? HourOf
                         : unit == v1::CountVisitorsRequest::DAY ? DayOf
                                                                 : MonthOf;
  std::vector<TimeSpan> periods;
  for (absl::Time from = coverage.times.from; from < coverage.times.to; from = periods.back().to) {
    if (periods.size() == kMostPeriods) {
      return Invalid("from ", FormatMoment(coverage.times.from, coverage.zone), " to ",
                     FormatMoment(coverage.times.to, coverage.zone), " would take more than ",
                     kMostPeriods, " rows; choose a shorter time, or count by a longer one");
    }
    periods.push_back({from, std::min(period_of(from, coverage.zone).to, coverage.times.to)});
  }
  return periods;
}

std::vector<v1::VisitorCounts::Period> CountIn(const std::vector<TimeSpan>& spans,
                                               const Coverage& coverage, absl::Time now) {
  std::vector<v1::VisitorCounts::Period> periods(spans.size());
  const std::vector<absl::Duration> logged = coverage.LoggedIn(spans);
  for (size_t i = 0; i < spans.size(); ++i) {
    periods[i].set_start(IsoTime(spans[i].from, coverage.zone));
    periods[i].set_length_ms(absl::ToInt64Milliseconds(spans[i].length()));
    periods[i].set_logged_ms(absl::ToInt64Milliseconds(logged[i]));
    periods[i].set_future(spans[i].from > now && logged[i] == absl::ZeroDuration());
  }
  for (const LoggedRun& run : coverage.runs) {
    EachOverlap(spans, run.times(), [&](size_t i, TimeSpan shared) {
      if (periods[i].session() != 0) return;
      periods[i].set_session(run.session);
      periods[i].set_tick(Count(run.TickOf(shared.from)));
    });
  }
  const auto add = [&](int sensor, TimeSpan times, int visitors) {
    EachOverlap(spans, times, [&](size_t i, TimeSpan) {
      (*periods[i].mutable_visitors())[coverage.sensors[sensor]] += visitors;
    });
  };
  for (const auto& [sensor, times] : coverage.counting) add(sensor, times, 0);
  for (const LoggedVisit& visit : coverage.visits) {
    add(visit.sensor, {visit.time, visit.time + absl::Nanoseconds(1)}, 1);
  }
  return periods;
}

}  // namespace

absl::StatusOr<v1::VisitorCounts> CountVisitors(const LogReader& reader,
                                                const v1::CountVisitorsRequest& request,
                                                absl::Time now) {
  if (!v1::CountVisitorsRequest::Unit_IsValid(request.by()))
    return Invalid("by must be HOUR, DAY or MONTH");
  ASSIGN_OR_RETURN(const Coverage coverage, Coverage::Read(reader, request.query(), now));
  v1::VisitorCounts counts;
  *counts.mutable_scope() = coverage.scope;
  const bool chosen = request.by() != v1::CountVisitorsRequest::UNIT_UNSPECIFIED;
  counts.set_by(chosen ? request.by() : UnitToSuit(coverage.times));
  ASSIGN_OR_RETURN(const std::vector<TimeSpan> spans, CutIntoPeriods(coverage, counts.by()));
  for (auto& period : CountIn(spans, coverage, now)) *counts.add_periods() = std::move(period);
  *counts.mutable_total() = CountIn({coverage.times}, coverage, now).front();
  return counts;
}

}  // namespace temblor::server
