#include "audio-node/reporter.h"

#include <algorithm>
#include <utility>

#include "proto/node_problems.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr auto kReportEvery = 1000ms;
// An input that falls in a guessed tick is heard late, through a crossfade.
constexpr Ticks kMostGuessed = kReportEvery / 10;
constexpr int kLateReportsForAlarm = 10;
constexpr auto kLongestStart = 10s;

}  // namespace

std::optional<Report> Reporter::Observe(StreamQueue& streams, Output& output, LocalTime now) {
  const TimelineStream* stream = streams.current();
  if (stream != nullptr && stream->ready() && !stream->end) {
    const EngineReplica& replica = stream->replica;
    const Seconds lead = replica.known_until() - stream->DueAt(now);
    least_lead_ = std::min(least_lead_.value_or(lead), lead);
    const Tick before = std::exchange(rendered_to_, replica.now());
    guessed_ += std::max(replica.now() - std::max(before, replica.known_until()), Ticks(0));
  }
  if (now < due_) return std::nullopt;

  Report report;
  output.Describe(stream, report);
  report.state_mismatches = streams.mismatches();
  if (stream != nullptr) {
    report.received = streams.latest()->replica.known_until();
    DescribeStream(*stream, now, report);
  }
  JudgeStart(stream, now, report);
  LogNewProblems(report);
  // Sooner while it joins, so that whoever is watching sees it come alive.
  due_ = now + (report.state == Report::State::kJoining ? 200ms : kReportEvery);
  return report;
}

// A node that never gets to sound has no underrun and sheds no voice, and would pass for healthy.
void Reporter::JudgeStart(const TimelineStream* stream, LocalTime now, Report& report) {
  const bool due = stream != nullptr && stream->ready() && !stream->end;
  if (!due || report.state != Report::State::kJoining) return starting_since_.reset();
  if (!starting_since_) starting_since_ = now;
  if (now - *starting_since_ < kLongestStart) return;
  report.problems.emplace_back(
      "it cannot catch up with the piece, and is silent. `temblor bench` on its computer tells "
      "whether the scene is too heavy");
}

// The supervisor tells of a missing device itself, and sooner.
void Reporter::LogNewProblems(const Report& report) {
  if (report.state == Report::State::kNoDevice) return;
  for (const std::string& problem : report.problems) {
    if (std::ranges::count(problems_, problem) == 0) log_(problem);
  }
  problems_ = report.problems;
}

void Reporter::DescribeStream(const TimelineStream& stream, LocalTime now, Report& report) {
  if (const absl::Status& fault = stream.replica.fault(); !fault.ok()) {
    report.problems.push_back(absl::StrCat("it cannot read the server's state: ", fault.message()));
  }
  if (!stream.ready()) return;
  report.sync_error += stream.fix->UncertaintyAt(now);
  report.round_trip = stream.fix->round_trip;
  report.lead = std::exchange(least_lead_, std::nullopt).value_or(Seconds());

  const EngineReplica& replica = stream.replica;
  const bool overdue = replica.known_until() < stream.DueAt(now);
  if (report.state == Report::State::kLive && overdue) report.state = Report::State::kCoasting;

  const bool receiving = std::exchange(received_, report.received) != report.received;
  const bool late = std::exchange(guessed_, {}) > kMostGuessed;
  late_reports_ = late && receiving ? late_reports_ + 1 : 0;
  if (late_reports_ >= kLateReportsForAlarm) {
    report.problems.push_back(absl::StrCat(kLateBlocksProblem,
                                           ", so it hears of changes late. Raise the scene's "
                                           "lead_ms, or give the device a smaller buffer"));
  }
}

}  // namespace temblor::node
