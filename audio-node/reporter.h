#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio-node/sound/output.h"
#include "base/log.h"

namespace temblor::node {

// Watches a node at work, and sums up how it is doing.
class Reporter {
 public:
  // Call it after each step of the output. Gives a report when one is due.
  std::optional<Report> Observe(StreamQueue& streams, Output& output, LocalTime now);

 private:
  void DescribeStream(const TimelineStream& stream, LocalTime now, Report& report);
  void JudgeStart(const TimelineStream* stream, LocalTime now, Report& report);
  void LogNewProblems(const Report& report);

  LocalTime due_;
  std::optional<Seconds> least_lead_;  // Since the last report, as is the next.
  Ticks guessed_{};                    // Rendered before their block came.
  Tick rendered_to_;
  Tick received_;
  int late_reports_ = 0;                     // In a row, with blocks coming but not in time.
  std::optional<LocalTime> starting_since_;  // With all that it needs to play.
  std::vector<std::string> problems_;
  ThrottledLog log_{"node", std::chrono::seconds(60)};
};

}  // namespace temblor::node
