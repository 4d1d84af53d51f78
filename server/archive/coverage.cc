#include "server/archive/coverage.h"

#include <algorithm>
#include <map>

#include "base/sensor_config.h"
#include "engine/core/names.h"
#include "engine/model/table_reader.h"
#include "server/archive/short_reads.h"
#include "server/log/session_lookup.h"
#include "server/log/time_zones.h"

namespace temblor::server {
namespace {

// Ticks of a session that no other session has been taken for.
struct OwnTicks {
  SessionInfo session;
  WallTimes times;
  TickSpan ticks;
};

std::vector<TickSpan> Without(const std::vector<TickSpan>& spans, TickSpan taken) {
  std::vector<TickSpan> rest;
  for (const auto& [from, to] : spans) {
    if (from < taken.from) rest.push_back({from, std::min(to, taken.from)});
    if (to > taken.to) rest.push_back({std::max(from, taken.to), to});
  }
  return rest;
}

// A copy of a session has the same timeline. What was played here goes before what was imported.
absl::StatusOr<std::vector<OwnTicks>> ReadOwnTicks(const LogReader& reader) {
  ASSIGN_OR_RETURN(std::vector<SessionInfo> sessions, reader.Sessions());
  std::ranges::stable_sort(sessions, {}, &SessionInfo::imported);
  std::map<std::string, std::vector<TickSpan>> taken;
  std::vector<OwnTicks> all;
  for (const SessionInfo& session : sessions) {
    if (session.end == session.first) continue;
    std::vector<TickSpan> own = {{session.first, session.end}};
    std::vector<TickSpan>& others = taken[session.timeline];
    if (session.imported) {
      for (const TickSpan other : others) own = Without(own, other);
    }
    others.push_back({session.first, session.end});
    const absl::StatusOr<WallTimes> times = reader.Times(session.id);
    if (absl::IsNotFound(times.status())) continue;  // It has just been pruned.
    RETURN_IF_ERROR(times.status());
    for (const TickSpan ticks : own) all.push_back({session, *times, ticks});
  }
  return all;
}

absl::StatusOr<TimeSpan> ChooseTimes(const v1::VisitorQuery& query,
                                     const std::vector<OwnTicks>& log, absl::Time now,
                                     absl::TimeZone zone) {
  TimeSpan logged{absl::InfiniteFuture(), absl::InfinitePast()};
  for (const OwnTicks& own : log) {
    for (const WallTimes::Run& run : own.times.Runs(own.ticks)) {
      logged = {std::min(logged.from, run.from), std::max(logged.to, run.to())};
    }
  }
  TimeSpan first = DayOf(log.empty() ? now : logged.from, zone);
  TimeSpan last = DayOf(log.empty() ? now : logged.to - absl::Milliseconds(1), zone);
  if (!query.from().empty()) {
    ASSIGN_OR_RETURN(first, ParsePeriod(query.from(), now, zone));
  }
  if (!query.to().empty()) {
    ASSIGN_OR_RETURN(last, ParsePeriod(query.to(), now, zone));
  }
  if (query.to().empty()) last.to = std::max({last.to, first.to, DayOf(first.from, zone).to});
  if (query.from().empty() && first.from >= last.to) {
    first.from = std::min(last.from, DayOf(last.to - absl::Milliseconds(1), zone).from);
  }
  if (first.from < last.to) return TimeSpan{first.from, last.to};
  return Invalid("there is no time from ", Quoted(query.from()), " to ", Quoted(query.to()),
                 query.from() == query.to() ? "; give a day, a month or a year" : "");
}

std::optional<LoggedRun> PartWithin(const LoggedRun& whole, TimeSpan times) {
  const absl::Time from = std::max(whole.run.from, times.from);
  const absl::Time to = std::min(whole.run.to(), times.to);
  if (from >= to) return std::nullopt;
  return LoggedRun{whole.session, {from, {whole.TickOf(from), whole.TickOf(to)}}};
}

std::vector<LoggedRun> RunsWithin(const OwnTicks& own, TickSpan ticks, TimeSpan times) {
  // A quick restart, or a small correction of the clock, is no pause.
  std::vector<WallTimes::Run> joined;
  for (const WallTimes::Run& run :
       own.times.Runs({std::max(ticks.from, own.ticks.from), std::min(ticks.to, own.ticks.to)})) {
    if (!joined.empty() && absl::AbsDuration(run.from - joined.back().to()) < absl::Seconds(1)) {
      joined.back().ticks.to = run.ticks.to;
    } else {
      joined.push_back(run);
    }
  }
  std::vector<LoggedRun> runs;
  for (const WallTimes::Run& run : joined) {
    if (const auto part = PartWithin({own.session.id, run}, times)) runs.push_back(*part);
  }
  return runs;
}

int SensorIndex(const std::string& name, Coverage& coverage) {
  const auto found = std::ranges::find(coverage.sensors, name);
  if (found != coverage.sensors.end()) return static_cast<int>(found - coverage.sensors.begin());
  coverage.sensors.push_back(name);
  return static_cast<int>(coverage.sensors.size()) - 1;
}

absl::Status ReadCounting(const LogReader& reader, const OwnTicks& own, Coverage& coverage) {
  ASSIGN_OR_RETURN(const std::vector<SceneVersion> versions, reader.Versions(own.session.id));
  for (size_t i = 0; i < versions.size(); ++i) {
    const Tick end = i + 1 < versions.size() ? versions[i + 1].tick : own.ticks.to;
    const auto runs = RunsWithin(own, {i == 0 ? Tick() : versions[i].tick, end}, coverage.times);
    if (runs.empty()) continue;
    ASSIGN_OR_RETURN(const SceneSource source, reader.Source(own.session.id, versions[i].number));
    // The sensors of a scene that only a later version can read are known by their visitors.
    const absl::StatusOr<std::vector<SensorConfig>> sensors = ReadSensorConfigs(source);
    if (!sensors.ok()) continue;
    for (const SensorConfig& sensor : *sensors) {
      if (!sensor.counts_visitors) continue;
      const int index = SensorIndex(sensor.name, coverage);
      for (const LoggedRun& run : runs) coverage.counting.push_back({index, run.times()});
    }
  }
  return absl::OkStatus();
}

// An event that waited at its gateway is dated when it happened, and logged at any later tick.
absl::Status ReadVisits(const LogReader& reader, const OwnTicks& own, Coverage& coverage) {
  const TickSpan ticks{own.times.Reaching(coverage.times.from, own.ticks), own.ticks.to};
  const std::string sql = absl::StrCat(
      "SELECT tick, unix_ms, target FROM inputs INDEXED BY visits"
      " WHERE session = ?1 AND tick >= ?2 AND tick < ?3 AND visitor AND unix_ms >= ",
      absl::ToUnixMillis(coverage.times.from), " AND unix_ms < ",
      absl::ToUnixMillis(coverage.times.to));
  return EachByDay(reader, sql, own.session.id, ticks, [&](const SqlRow& row) {
    const absl::Time time = row.Time(1);
    const bool late = own.times.At(row.TickIn(0)) - time > absl::Seconds(1);
    coverage.visits.push_back({time, SensorIndex(row.Text(2), coverage), own.session.id,
                               late ? own.times.Find(time, own.ticks) : row.TickIn(0)});
  });
}

absl::Status KeepOneSensor(const std::string& name, Coverage& coverage) {
  if (name.empty() || coverage.sensors.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const int kept, FindName("sensor", name, coverage.sensors));
  const auto keep = [&](auto& list) {
    std::erase_if(list, [&](const auto& each) { return each.sensor != kept; });
    for (auto& each : list) each.sensor = 0;
  };
  keep(coverage.counting);
  keep(coverage.visits);
  coverage.sensors = {coverage.sensors[kept]};
  return absl::OkStatus();
}

std::string SiteTimeZoneName(const LogReader& reader) {
  const absl::StatusOr<SessionInfo> last = reader.LastPlayed();
  const absl::StatusOr<SceneSource> source = reader.Source(last.ok() ? last->id : 0);
  const absl::StatusOr<Setting> scene = ParseDocument(source.value_or(SceneSource()));
  const Setting* const hours = scene.ok() ? scene->Find("hours") : nullptr;
  const Setting* const zone = hours != nullptr ? hours->Find("time_zone") : nullptr;
  return zone != nullptr ? zone->text : LocalTimeZoneName();
}

void DescribeScope(const LogReader& reader, const std::string& zone_name, Coverage& coverage) {
  v1::VisitorScope& scope = coverage.scope;
  scope.set_from(IsoTime(coverage.times.from, coverage.zone));
  scope.set_to(IsoTime(coverage.times.to, coverage.zone));
  scope.set_time_zone(zone_name.empty() ? LocalTimeZoneName() : zone_name);
  const std::string site = SiteTimeZoneName(reader);
  const absl::TimeZone site_zone = FindTimeZone(site).value_or(coverage.zone);
  for (const absl::Time time : {coverage.times.from, coverage.times.to}) {
    if (site_zone.At(time).offset != coverage.zone.At(time).offset) scope.set_site_time_zone(site);
  }
  scope.mutable_sensors()->Add(coverage.sensors.begin(), coverage.sensors.end());
  std::sort(scope.mutable_sensors()->begin(), scope.mutable_sensors()->end());
}

}  // namespace

absl::StatusOr<Coverage> Coverage::Read(const LogReader& reader, const v1::VisitorQuery& query,
                                        absl::Time now) {
  Coverage coverage;
  ASSIGN_OR_RETURN(coverage.zone, FindTimeZone(query.time_zone()));
  ASSIGN_OR_RETURN(const std::vector<OwnTicks> log, ReadOwnTicks(reader));
  ASSIGN_OR_RETURN(coverage.times, ChooseTimes(query, log, now, coverage.zone));
  for (const OwnTicks& own : log) {
    RETURN_IF_ERROR(ReadVisits(reader, own, coverage));
    const std::vector<LoggedRun> runs = RunsWithin(own, own.ticks, coverage.times);
    if (runs.empty()) continue;
    RETURN_IF_ERROR(ReadCounting(reader, own, coverage));
    coverage.runs.insert(coverage.runs.end(), runs.begin(), runs.end());
    if (own.session.imported &&
        std::ranges::count(coverage.scope.imported_sessions(), own.session.id) == 0) {
      coverage.scope.add_imported_sessions(own.session.id);
    }
  }
  std::ranges::stable_sort(coverage.runs, {}, [](const LoggedRun& each) { return each.run.from; });
  RETURN_IF_ERROR(KeepOneSensor(query.sensor(), coverage));
  DescribeScope(reader, query.time_zone(), coverage);
  return coverage;
}

std::vector<absl::Duration> Coverage::LoggedIn(const std::vector<TimeSpan>& spans) const {
  std::vector<absl::Duration> logged(spans.size());
  absl::Time reached = absl::InfinitePast();
  for (const LoggedRun& each : runs) {
    EachOverlap(spans, {std::max(reached, each.run.from), each.run.to()},
                [&](size_t index, TimeSpan shared) { logged[index] += shared.length(); });
    reached = std::max(reached, each.run.to());
  }
  return logged;
}

void EachOverlap(const std::vector<TimeSpan>& spans, TimeSpan other,
                 const std::function<void(size_t, TimeSpan)>& take) {
  if (other.from >= other.to) return;
  for (auto span = std::ranges::upper_bound(spans, other.from, {}, &TimeSpan::to);
       span != spans.end() && span->from < other.to; ++span) {
    take(span - spans.begin(), {std::max(span->from, other.from), std::min(span->to, other.to)});
  }
}

}  // namespace temblor::server
