#include "server/archive/overview.h"

#include <array>
#include <cmath>

#include "server/archive/calendar.h"
#include "server/archive/short_reads.h"
#include "server/log/cursor.h"
#include "server/log/loudness.h"

namespace temblor::server {
namespace {

// Cuts a span, which is not empty, into equal parts.
struct Bins {
  TickSpan span;
  int count;

  int Of(Tick tick) const {
    return static_cast<int>(
        std::clamp<int64_t>((tick - span.from) * count / span.length(), 0, count - 1));
  }
  // The first tick for which Of gives `bin` or more.
  Tick Start(int bin) const { return span.from + (span.length() * bin + Ticks(count - 1)) / count; }
};

absl::StatusOr<std::vector<float>> SurveyLoudness(const LogReader& reader, int64_t session,
                                                  Bins bins) {
  constexpr Ticks kSecond(kTickRate);
  std::array<double, 256> powers{};
  for (size_t level = 0; level < powers.size(); ++level) powers[level] = PowerOfLevel(level);

  std::vector<double> energy(bins.count);
  int bin = 0;
  Tick bin_start = bins.Start(0);
  Tick bin_end = bins.Start(1);
  const auto add_second = [&](Tick start, double power) {
    while (bin < bins.count) {
      const Ticks shared = std::min(start + kSecond, bin_end) - std::max(start, bin_start);
      if (shared > Ticks(0)) energy[bin] += power * static_cast<double>(shared.count());
      if (bin_end > start + kSecond) break;
      bin_start = std::exchange(bin_end, bins.Start(++bin + 1));
    }
  };
  RETURN_IF_ERROR(EachByDay(
      reader, "SELECT tick, levels FROM loudness WHERE session = ? AND tick >= ? AND tick < ?",
      session, {bins.span.from - kLevelsPerRow * kSecond, bins.span.to}, [&](const SqlRow& row) {
        Tick start = row.TickIn(0);
        for (const char level : row.Bytes(1)) {
          add_second(std::exchange(start, start + kSecond), powers[static_cast<uint8_t>(level)]);
        }
      }));

  std::vector<float> loudness;
  for (int i = 0; i < bins.count; ++i) {
    const Ticks width = std::max(bins.Start(i + 1) - bins.Start(i), Ticks(1));
    loudness.push_back(
        static_cast<float>(std::sqrt(energy[i] / static_cast<double>(width.count()))));
  }
  return loudness;
}

// The combinations in the last state before the span, from which its events lead on. Another
// revision's state cannot be read; then they are taken for 0 until an event tells.
absl::StatusOr<Tick> StartCombinations(const LogReader& reader, int64_t session,
                                       const std::shared_ptr<const Scene>& scene, Bins bins,
                                       Overview& overview) {
  ASSIGN_OR_RETURN(const auto block, LogCursor(reader, session, bins.span.from).Next());
  const auto engine = Engine::Restore(scene, block->state.value_or(""));
  for (int index = 0; index < std::ssize(scene->instruments); ++index) {
    const InstrumentSpec& instrument = scene->instruments[index];
    if (instrument.cycles.empty()) continue;
    overview.combinations[instrument.name] = {engine.ok() ? engine->part(index).combination() : 0};
  }
  return block->begin;
}

absl::StatusOr<Tally> TallyRows(const LogReader& reader, string_view table, int64_t session,
                                TickSpan span) {
  Tally tally;
  RETURN_IF_ERROR(EachByDay(
      reader,
      absl::StrCat("SELECT kind FROM ", table, " WHERE session = ? AND tick >= ? AND tick < ?"),
      session, span, [&](const SqlRow& row) { ++tally[row.Text(0)]; }));
  return tally;
}

}  // namespace

absl::StatusOr<Overview> Survey(const LogReader& reader, int64_t session,
                                const std::shared_ptr<const Scene>& scene, TickSpan span,
                                int bin_count) {
  Overview overview;
  if (span.length() <= Ticks(0)) return overview;
  const Bins bins{span, bin_count};
  ASSIGN_OR_RETURN(overview.loudness, SurveyLoudness(reader, session, bins));
  ASSIGN_OR_RETURN(const Tick since, StartCombinations(reader, session, scene, bins, overview));
  // A list of combinations grows as the events pass, and its last value is the present one.
  const auto extend = [](std::vector<int>& list, int size) { list.resize(size, list.back()); };
  RETURN_IF_ERROR(
      EachByDay(reader,
                "SELECT tick, kind, instrument, combination FROM events"
                " WHERE session = ? AND tick >= ? AND tick < ? ORDER BY tick, position",
                session, {since, span.to}, [&](const SqlRow& row) {
                  const int bin = bins.Of(row.TickIn(0));
                  if (row.TickIn(0) >= span.from) {
                    ++overview.events.try_emplace(row.Text(1), bins.count).first->second[bin];
                  }
                  const auto cycling = overview.combinations.find(row.Text(2));
                  if (cycling == overview.combinations.end()) return;
                  extend(cycling->second, bin + 1);
                  cycling->second.back() = static_cast<int>(row.Integer(3));
                }));
  for (auto& [instrument, list] : overview.combinations) extend(list, bins.count);
  return overview;
}

absl::StatusOr<Tally> EventsByKind(const LogReader& reader, int64_t session, TickSpan span) {
  return TallyRows(reader, "events", session, span);
}

absl::StatusOr<Tally> InputsByKind(const LogReader& reader, int64_t session, TickSpan span) {
  return TallyRows(reader, "inputs", session, span);
}

absl::StatusOr<std::map<absl::Time, int>> VisitorsByHour(const LogReader& reader, int64_t session,
                                                         TickSpan span, absl::TimeZone zone) {
  ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session));
  std::map<absl::Time, int> hours;
  for (const WallTimes::Run& run : times.Runs(span)) {
    for (absl::Time hour = StartOfHour(run.from, zone); hour < run.to(); hour += absl::Hours(1)) {
      hours[hour] = 0;
    }
  }
  RETURN_IF_ERROR(EachByDay(reader,
                            "SELECT unix_ms FROM inputs INDEXED BY visits"
                            " WHERE session = ? AND tick >= ? AND tick < ? AND visitor",
                            session, span,
                            [&](const SqlRow& row) { ++hours[StartOfHour(row.Time(0), zone)]; }));
  return hours;
}

}  // namespace temblor::server
