#include "server/archive/highlights.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <queue>

#include "engine/core/duration.h"
#include "server/archive/coverage.h"
#include "server/archive/request_checks.h"
#include "server/log/logged_scenes.h"
#include "server/log/loudness.h"
#include "server/log/session_lookup.h"

namespace temblor::server {
namespace {

constexpr Ticks kLevelTicks(kTickRate);
constexpr int kLongestHighlightSeconds = 3 * 3600;
constexpr int kMostHighlights = 100;

struct ScoredSpan {
  int64_t score = 0;
  TickSpan ticks;
};

// The best span of some length among the ticks of one run that are still free.
using BestSpanIn = std::function<ScoredSpan(TickSpan free, Ticks length)>;

// With its visitors in the middle, so that the answer to the last one is heard too.
BestSpanIn Busiest(const std::vector<Tick>& of_session, TickSpan run) {
  return [visits = std::vector(std::ranges::lower_bound(of_session, run.from),
                               std::ranges::lower_bound(of_session, run.to))](TickSpan free,
                                                                              Ticks length) {
    ScoredSpan best;
    auto first = std::ranges::lower_bound(visits, free.from);
    for (auto last = first; last != visits.end() && *last < free.to; ++last) {
      while (*last - *first >= length) ++first;
      if (last - first < best.score) continue;
      const Ticks spare = length - Ticks(1) - (*last - *first);
      const Tick from = std::clamp(*first - spare / 2, free.from, free.to - length);
      best = {last - first + 1, {from, from + length}};
    }
    return best;
  };
}

// In units of the least level, so that a running sum is exact.
int64_t WholePower(char level) {
  static const std::array<int64_t, 256> powers = [] {
    std::array<int64_t, 256> table{};
    for (size_t i = 0; i < table.size(); ++i)
      table[i] = std::llround(PowerOfLevel(i) / PowerOfLevel(1));
    return table;
  }();
  return powers[static_cast<uint8_t>(level)];
}

absl::StatusOr<BestSpanIn> Loudest(const LogReader& reader, const LoggedRun& run) {
  constexpr Ticks kRow = kLevelsPerRow * kLevelTicks;
  const Tick start = run.run.ticks.from - run.run.ticks.from.time_since_epoch() % kRow;
  std::string levels((run.run.ticks.to - start) / kLevelTicks + kLevelsPerRow, '\0');
  RETURN_IF_ERROR(EachByDay(
      reader, "SELECT tick, levels FROM loudness WHERE session = ? AND tick >= ? AND tick < ?",
      run.session, {start, run.run.ticks.to}, [&](const SqlRow& row) {
        row.Bytes(1).copy(&levels[(row.TickIn(0) - start) / kLevelTicks], kLevelsPerRow);
      }));
  return BestSpanIn([start, levels = std::move(levels)](TickSpan free, Ticks length) {
    const int64_t first = (free.from - start + kLevelTicks - Ticks(1)) / kLevelTicks;
    const int64_t end = (free.to - start) / kLevelTicks;
    const int64_t seconds = std::min(length / kLevelTicks, end - first);
    ScoredSpan best;
    int64_t sum = 0;
    for (int64_t second = first; second < end; ++second) {
      sum += WholePower(levels[second]);
      if (second - first >= seconds) sum -= WholePower(levels[second - seconds]);
      if (second - first + 1 < seconds || sum <= best.score) continue;
      const Tick to = start + (second + 1) * kLevelTicks;
      best = {sum, {to - seconds * kLevelTicks, to}};
    }
    return best;
  });
}

// The log's levels are the instruments', which play on while nobody can hear them.
class RoomSilence {
 public:
  explicit RoomSilence(const LogReader& reader) : reader_(reader) {}

  // By the last logged state. One that this version cannot play is taken to have been heard.
  absl::StatusOr<bool> At(int64_t session, Tick tick) {
    std::string state;
    RETURN_IF_ERROR(reader_.database().Each(
        "SELECT state FROM states WHERE session = ? AND tick <= ? ORDER BY tick DESC LIMIT 1",
        {session, tick}, [&](const SqlRow& row) { state = row.Text(0); }));
    if (std::exchange(session_, session) != session) scenes_.emplace(reader_, session);
    const auto scene = scenes_->At(tick);
    if (!scene.ok()) return false;
    absl::StatusOr<Engine> engine = Engine::Restore(*scene, state);
    if (!engine.ok()) return false;
    engine->Advance();
    return std::ranges::all_of(engine->sound().rooms,
                               [](const auto& room) { return room.gain == 0; });
  }

  // Widens a silent span to most of the silence round it, which may be a whole night.
  absl::StatusOr<TickSpan> Round(int64_t session, TickSpan silent, TickSpan within) {
    constexpr Ticks kStep = std::chrono::minutes(10);
    for (const auto& [edge, step] : {std::pair(&silent.from, -kStep), {&silent.to, kStep}}) {
      while (*edge + step >= within.from && *edge + step <= within.to) {
        ASSIGN_OR_RETURN(const bool still, At(session, *edge + step));
        if (!still) break;
        *edge += step;
      }
    }
    return silent;
  }

 private:
  const LogReader& reader_;
  std::optional<int64_t> session_;
  std::optional<LoggedScenes> scenes_;
};

// Hands out the best span that overlaps none that was taken.
class SpanRanking {
 public:
  struct Candidate {
    ScoredSpan best;
    size_t run = 0;
    TickSpan free;

    // Of two that are as good, the earlier is better.
    bool operator<(const Candidate& other) const {
      return std::tie(best.score, other.run, other.free.from) <
             std::tie(other.best.score, run, free.from);
    }
  };

  explicit SpanRanking(Ticks length) : length_(length) {}

  void AddRun(BestSpanIn best_in, TickSpan ticks) {
    runs_.push_back(std::move(best_in));
    Offer(runs_.size() - 1, ticks);
  }

  bool empty() const { return candidates_.empty(); }
  const Candidate& top() const { return candidates_.top(); }

  // Takes these ticks from among the top's free ones.
  void Take(TickSpan taken) {
    const Candidate candidate = top();
    candidates_.pop();
    for (const TickSpan rest :
         {TickSpan{candidate.free.from, taken.from}, {taken.to, candidate.free.to}}) {
      if (rest.length() >= length_) Offer(candidate.run, rest);
    }
  }

 private:
  void Offer(size_t run, TickSpan free) {
    const ScoredSpan best = runs_[run](free, std::min(length_, free.length()));
    if (best.score > 0) candidates_.push({best, run, free});
  }

  const Ticks length_;
  std::vector<BestSpanIn> runs_;
  std::priority_queue<Candidate> candidates_;
};

bool CameIn(const LoggedVisit& visit, int64_t session, TickSpan ticks) {
  return visit.session == session && visit.tick >= ticks.from && visit.tick < ticks.to;
}

absl::StatusOr<SpanRanking> RankRuns(const LogReader& reader, const Coverage& coverage,
                                     bool loudest, Ticks length, const Interruption& go_on) {
  std::map<int64_t, std::vector<Tick>> visits;
  for (const LoggedVisit& visit : coverage.visits) {
    if (visit.tick) visits[visit.session].push_back(*visit.tick);
  }
  for (auto& [session, ticks] : visits) std::ranges::sort(ticks);
  SpanRanking ranking(length);
  for (const LoggedRun& run : coverage.runs) {
    RETURN_IF_ERROR(go_on());
    ASSIGN_OR_RETURN(BestSpanIn best_in,
                     loudest ? Loudest(reader, run) : Busiest(visits[run.session], run.run.ticks));
    ranking.AddRun(std::move(best_in), run.run.ticks);
  }
  return ranking;
}

v1::Highlights::Span DescribeHighlight(const Coverage& coverage, const LoggedRun& run,
                                       TickSpan ticks) {
  v1::Highlights::Span span;
  span.set_session(run.session);
  span.set_from_tick(Count(ticks.from));
  span.set_to_tick(Count(ticks.to));
  const TimeSpan times{run.run.from + absl::FromChrono(ticks.from - run.run.ticks.from),
                       run.run.from + absl::FromChrono(ticks.to - run.run.ticks.from)};
  span.set_start(IsoTime(times.from, coverage.zone));
  auto& visitors = *span.mutable_visitors();
  for (const auto& [sensor, counting] : coverage.counting) {
    if (counting.from < times.to && counting.to > times.from)
      visitors[coverage.sensors[sensor]] = 0;
  }
  for (const LoggedVisit& visit : coverage.visits) {
    if (CameIn(visit, run.session, ticks)) ++visitors[coverage.sensors[visit.sensor]];
  }
  return span;
}

}  // namespace

absl::StatusOr<v1::Highlights> FindHighlights(const LogReader& reader,
                                              const v1::FindHighlightsRequest& request,
                                              absl::Time now, const Interruption& go_on) {
  const bool loudest = request.measure() == v1::FindHighlightsRequest::LOUDEST;
  if (!loudest && request.measure() != v1::FindHighlightsRequest::BUSIEST)
    return Invalid("measure must be BUSIEST or LOUDEST");
  const int seconds = request.has_seconds() ? request.seconds() : 300;
  const int count = request.has_count() ? request.count() : 5;
  RETURN_IF_ERROR(CheckCount("seconds", seconds, kLongestHighlightSeconds));
  RETURN_IF_ERROR(CheckCount("count", count, kMostHighlights));
  ASSIGN_OR_RETURN(const Coverage coverage, Coverage::Read(reader, request.query(), now));
  ASSIGN_OR_RETURN(SpanRanking ranking,
                   RankRuns(reader, coverage, loudest, seconds * kLevelTicks, go_on));

  v1::Highlights highlights;
  *highlights.mutable_scope() = coverage.scope;
  highlights.set_logged_ms(absl::ToInt64Milliseconds(coverage.LoggedIn({coverage.times}).front()));
  RoomSilence silence(reader);
  while (!ranking.empty() && highlights.spans_size() < count) {
    RETURN_IF_ERROR(go_on());
    const auto [best, index, free] = ranking.top();
    const LoggedRun& run = coverage.runs[index];
    ASSIGN_OR_RETURN(const bool silent,
                     silence.At(run.session, best.ticks.from + best.ticks.length() / 2));
    if (loudest && silent) {
      ASSIGN_OR_RETURN(const TickSpan unheard, silence.Round(run.session, best.ticks, free));
      ranking.Take(unheard);
      continue;
    }
    v1::Highlights::Span& span = *highlights.add_spans() =
        DescribeHighlight(coverage, run, best.ticks);
    span.set_rooms_silent(silent);
    if (loudest) {
      const double energy = static_cast<double>(best.score) * PowerOfLevel(1);
      span.set_level_db(10 * std::log10(energy / SecondsIn(best.ticks.length())));
    }
    ranking.Take(best.ticks);
  }
  return highlights;
}

}  // namespace temblor::server
