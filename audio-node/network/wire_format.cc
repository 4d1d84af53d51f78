#include "audio-node/network/wire_format.h"

#include <algorithm>
#include <cmath>

#include "proto/convert.h"

namespace temblor::node {
namespace {

using Microseconds = std::chrono::duration<double, std::micro>;
using Milliseconds = std::chrono::duration<double, std::milli>;

// Sums and differences of times within a century of the start cannot overflow.
constexpr std::chrono::nanoseconds kLongestTimeline = std::chrono::years(100);
constexpr double kLargestTrimMs = 2000;

template <typename Duration>
absl::Status CheckTime(int64_t count) {
  const int64_t most = std::chrono::floor<Duration>(kLongestTimeline).count();
  if (count >= -most && count <= most) return absl::OkStatus();
  return absl::OutOfRangeError("the server sent a time beyond any timeline");
}

v1::NodeReport::State EncodeState(Report::State state) {
  switch (state) {
    case Report::State::kJoining:
      return v1::NodeReport::JOINING;
    case Report::State::kLive:
      return v1::NodeReport::LIVE;
    case Report::State::kCoasting:
      return v1::NodeReport::COASTING;
    case Report::State::kNoDevice:
      return v1::NodeReport::NO_DEVICE;
  }
  return v1::NodeReport::STATE_UNSPECIFIED;
}

}  // namespace

absl::StatusOr<SceneSource> DecodeSource(const v1::Welcome& message) {
  if (!CanPlayRevision(message.engine_revision())) {
    return absl::FailedPreconditionError(
        absl::StrCat("the scene needs engine revision ", message.engine_revision(),
                     ", and this node has ", kEngineRevision, ". Update Temblor here"));
  }
  SceneSource source = FromProto(message.scene());
  RETURN_IF_ERROR(Within(source.name, CheckAssetSizes(source.assets)));
  return source;
}

absl::StatusOr<Welcome> Decode(const v1::Welcome& message, SceneSource source,
                               const NodeOptions& options) {
  Welcome welcome{.timeline = message.session().timeline(),
                  .lead = Ticks(std::max(1, message.lead_ms()))};
  ASSIGN_OR_RETURN(welcome.scene, ParseScene(std::move(source)));
  ASSIGN_OR_RETURN(welcome.channels, ChannelsOf(*welcome.scene, options.group));
  welcome.channels.fold_to = options.fold_to;
  welcome.channels.hrtf = options.hrtf;
  welcome.channels.listener = options.listener;
  return welcome;
}

Trim Decode(const v1::Trim& trim) {
  const double ms = std::isfinite(trim.latency_ms()) ? trim.latency_ms() : 0;
  return {Nanoseconds(std::clamp(ms, -kLargestTrimMs, kLargestTrimMs) / 1000)};
}

absl::StatusOr<std::optional<Message>> Decode(const v1::ServerMessage& message) {
  std::optional<Message> decoded;
  if (message.has_block()) {
    RETURN_IF_ERROR(CheckTime<Ticks>(message.block().end_tick()));
    ASSIGN_OR_RETURN(decoded, FromProto(message.block()));
  } else if (message.has_trim()) {
    decoded = Decode(message.trim());
  } else if (message.has_farewell()) {
    RETURN_IF_ERROR(CheckTime<Ticks>(message.farewell().end_tick()));
    decoded = Farewell{TickAt(message.farewell().end_tick())};
  }
  return decoded;
}

absl::StatusOr<RoundTrip> Decode(const v1::TimeReply& reply, LocalTime sent, LocalTime received) {
  using std::chrono::nanoseconds;
  RETURN_IF_ERROR(CheckTime<nanoseconds>(reply.arrived_timeline_ns()));
  RETURN_IF_ERROR(CheckTime<nanoseconds>(reply.left_timeline_ns()));
  return RoundTrip{.timeline = reply.timeline(),
                   .epoch = reply.epoch(),
                   .sent = sent,
                   .arrived = TimelineTime(nanoseconds(reply.arrived_timeline_ns())),
                   .left = TimelineTime(nanoseconds(reply.left_timeline_ns())),
                   .received = received};
}

v1::NodeReport Encode(const Report& report) {
  v1::NodeReport message;
  message.set_state(EncodeState(report.state));
  message.set_device(report.device);
  for (const int output : report.outputs) message.add_outputs(output + 1);
  message.set_mixed_down(report.mixed_down);
  message.set_received_tick(Count(report.received));
  message.set_sync_error_us(Microseconds(report.sync_error).count());
  message.set_drift_ppm(report.drift_ppm);
  message.set_lead_ms(Milliseconds(report.lead).count());
  message.set_underruns(report.underruns);
  message.set_render_load(report.render_load);
  message.mutable_levels()->Add(report.levels.begin(), report.levels.end());
  message.set_state_mismatches(report.state_mismatches);
  message.set_voices_shed(report.voices_shed);
  message.set_round_trip_us(Microseconds(report.round_trip).count());
  for (const std::string& problem : report.problems) message.add_problems(problem);
  return message;
}

}  // namespace temblor::node
