#include "server/log/session_lookup.h"

#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>

#include "engine/core/duration.h"
#include "engine/core/names.h"

namespace temblor::server {
namespace {

// "2026-03-01 14:30" or "2026-03-01T14:30:15".
std::optional<absl::CivilSecond> ParseDateAndTime(string_view text) {
  const std::string spaced = absl::StrReplaceAll(text, {{"T", " "}});
  for (const char* format : {"%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S"}) {
    absl::Time time;
    if (absl::ParseTime(format, spaced, &time, nullptr) && absl::ascii_isdigit(spaced.back())) {
      return absl::ToCivilSecond(time, absl::UTCTimeZone());
    }
  }
  return std::nullopt;
}

// In seconds since midnight.
std::optional<int64_t> ParseTimeOfDay(string_view text) {
  const auto civil = ParseDateAndTime(absl::StrCat("2000-01-01 ", text));
  if (!civil) return std::nullopt;
  return *civil - absl::CivilSecond(2000);
}

std::optional<absl::Time> ParseIsoTime(string_view text) {
  absl::Time time;
  if (!absl::ParseTime(absl::RFC3339_full, text, &time, nullptr)) return std::nullopt;
  return time;
}

absl::Status NoMoment(string_view text) {
  return Invalid(Quoted(text),
                 " is no moment: give seconds (90.5), a duration (20m), a time of day (14:30)",
                 " or a date and time (2026-03-01 14:30)");
}

absl::Status EndsBeforeStart() { return Invalid("a span cannot end before it starts"); }

// When summer time ends, the clock shows an hour twice.
std::optional<Tick> FindCivil(const WallTimes& times, TickSpan span, absl::CivilSecond civil,
                              absl::TimeZone zone) {
  const absl::TimeZone::TimeInfo info = zone.At(civil);
  if (info.kind == absl::TimeZone::TimeInfo::SKIPPED) return std::nullopt;
  // A session's first second is listed by its start, though the session began within it.
  const absl::Time started = times.At(span.from);
  const std::optional<Tick> tick =
      std::max(times.Find(info.pre, span), times.Find(info.post, span));
  return !tick && zone.At(started).cs == civil ? span.from : tick;
}

std::optional<Tick> FindTimeOfDay(const WallTimes& times, TickSpan span, int64_t since_midnight,
                                  absl::TimeZone zone) {
  std::optional<Tick> last;
  for (const WallTimes::Run& run : times.Runs(span)) {
    // The third day covers a change to summer time.
    for (int days_back = 0; days_back < 3; ++days_back) {
      const absl::CivilSecond midnight(absl::ToCivilDay(run.to(), zone) - days_back);
      last = std::max(last, FindCivil(times, span, midnight + since_midnight, zone));
    }
  }
  return last;
}

// What the clock showed, or would have, at the end of a span that began at `start`.
std::optional<absl::Time> ParseEndTime(string_view text, absl::Time start, absl::TimeZone zone) {
  if (const auto exact = ParseIsoTime(text)) return exact;
  std::optional<absl::CivilSecond> civil = ParseDateAndTime(text);
  if (const auto since_midnight = ParseTimeOfDay(text)) {
    civil = absl::CivilSecond(absl::ToCivilDay(start, zone)) + *since_midnight;
    if (*civil < absl::ToCivilSecond(start, zone)) *civil += 24 * 60 * 60;
  }
  if (!civil) return std::nullopt;
  const absl::TimeZone::TimeInfo info = zone.At(*civil);
  return info.pre >= start ? info.pre : info.post;
}

double SecondsAt(Tick tick) { return static_cast<double>(Count(tick)) / kTickRate; }

}  // namespace

absl::StatusOr<SessionInfo> FindSession(const LogReader& reader, string_view id) {
  if (int64_t number = 0; absl::SimpleAtoi(id, &number)) return reader.Session(number);
  if (!SameName(id, "last")) {
    return Invalid(Quoted(id),
                   " is no session: give a number from `temblor sessions list`, or last");
  }
  ASSIGN_OR_RETURN(const auto sessions, reader.Sessions());
  if (sessions.empty()) return absl::NotFoundError("the log has no sessions");
  return sessions.back();
}

absl::StatusOr<Tick> FindMoment(const LogReader& reader, const SessionInfo& session,
                                string_view text, absl::TimeZone zone) {
  if (text.empty()) return session.first;
  if (const absl::StatusOr<double> parsed = ParseSeconds(text); parsed.ok()) {
    const double seconds = *parsed;
    if (seconds >= SecondsAt(session.first) && seconds <= SecondsAt(session.end)) {
      return TickAt(std::llround(seconds * kTickRate));
    }
    return Invalid(Quoted(text), " is outside session ", session.id, ", which runs from ",
                   FormatNumber(SecondsAt(session.first)), " to ",
                   FormatNumber(SecondsAt(session.end)), " seconds");
  }

  ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session.id));
  const TickSpan span{session.first, session.end};
  std::optional<Tick> tick;
  if (const auto exact = ParseIsoTime(text)) {
    tick = times.Find(*exact, {span.from, span.to + Ticks(1)});
  } else if (const auto civil = ParseDateAndTime(text)) {
    tick = FindCivil(times, span, *civil, zone);
  } else if (const auto since_midnight = ParseTimeOfDay(text)) {
    tick = FindTimeOfDay(times, span, *since_midnight, zone);
  } else {
    return NoMoment(text);
  }
  if (tick) return *tick;
  return Invalid("session ", session.id, " was not playing at ", Quoted(text), ": it ran from ",
                 FormatMoment(session.started, zone), " to ",
                 FormatMoment(session.end_wall_time, zone));
}

absl::StatusOr<TickSpan> FindSpan(const LogReader& reader, const SessionInfo& session,
                                  string_view from, string_view to, absl::TimeZone zone) {
  ASSIGN_OR_RETURN(const Tick first, FindMoment(reader, session, from, zone));
  if (to.empty()) return TickSpan{first, session.end};
  if (const absl::StatusOr<double> seconds = ParseSeconds(to);
      seconds.ok() && !std::isnan(*seconds)) {
    const double within = std::clamp(*seconds, -1.0, SecondsAt(session.end));
    return SpanWithin(session, Count(first), std::llround(within * kTickRate));
  }
  ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session.id));
  const std::optional<absl::Time> end = ParseEndTime(to, times.At(first), zone);
  if (!end) return NoMoment(to);
  if (*end < times.At(first)) return EndsBeforeStart();
  return TickSpan{first, times.Reaching(*end, {first, session.end})};
}

absl::StatusOr<TickSpan> SpanWithin(const SessionInfo& session, int64_t from,
                                    std::optional<int64_t> to) {
  if (from < 0) return Invalid("a span cannot start before tick 0");
  if (to && *to < from) return EndsBeforeStart();
  return TickSpan{std::clamp(TickAt(from), session.first, session.end),
                  std::clamp(to ? TickAt(*to) : session.end, session.first, session.end)};
}

std::string FormatMoment(absl::Time time, absl::TimeZone zone) {
  return absl::FormatTime("%Y-%m-%d %H:%M:%S", time, zone);
}

std::string IsoTime(absl::Time time, absl::TimeZone zone) {
  return absl::FormatTime("%Y-%m-%dT%H:%M:%E3S%Ez", time, zone);
}

}  // namespace temblor::server
