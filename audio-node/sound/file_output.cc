#include "audio-node/sound/file_output.h"

#include <algorithm>

#include "audio-node/device/output_wiring.h"
#include "base/log.h"
#include "engine/core/names.h"

namespace temblor::node {
namespace {

constexpr Ticks kLateBlockTimeout{3000};  // Then it coasts.
constexpr Ticks kMostPerStep{250};

}  // namespace

absl::Status FileOutput::Step(StreamQueue& streams) {
  TimelineStream* stream = streams.current();
  if (stream == nullptr || !stream->replica.started()) {
    if (stream != nullptr && stream->end) streams.DropCurrent();
    if (stopped_at_)
      return absl::UnavailableError(
          "nothing was recorded: no server was playing, or its files had not all come");
    return absl::OkStatus();
  }
  if (!file_) RETURN_IF_ERROR(Open(*stream));

  const Tick goal = Goal(*stream);
  RETURN_IF_ERROR(RecordTowards(goal, stream->replica));
  const bool stopped = stopped_at_ && stream->replica.now() >= goal;
  return stopped || stream->ended() ? Close() : absl::OkStatus();
}

absl::Status FileOutput::Open(const TimelineStream& stream) {
  const Channels channels = stream.channels();
  ASSIGN_OR_RETURN(file_, SoundFileWriter::Open(path_, {.channels = channels.count(),
                                                        .first_frame = stream.replica.now(),
                                                        .description = stream.scene()->title}));
  renderer_.emplace(stream.scene(), channels);
  Log("node", "recording ", Counted(channels.count(), "channel"), " to ", path_.string());
  return absl::OkStatus();
}

Tick FileOutput::Goal(const TimelineStream& stream) const {
  if (stream.end) return *stream.end;
  const Tick known = stream.replica.known_until();
  if (!stream.fix) return known;
  const LocalTime now = clock_.Now();
  const Tick sounding = std::chrono::floor<Ticks>(stream.fix->At(stopped_at_.value_or(now)));
  const bool coasting = sounding - kLateBlockTimeout > known;
  if (stopped_at_) return coasting ? sounding : std::min(sounding, known);
  return coasting ? sounding - kLateBlockTimeout : known;
}

absl::Status FileOutput::RecordTowards(Tick goal, EngineReplica& replica) {
  const Ticks span = std::min(goal - replica.now(), kMostPerStep);
  if (span <= Ticks(0)) return absl::OkStatus();

  const LocalTime began = clock_.Now();
  samples_.clear();
  for (Ticks done{}; done < span; ++done) {
    replica.Advance();
    const std::span<const float> frames = renderer_->Render(replica);
    samples_.insert(samples_.end(), frames.begin(), frames.end());
  }
  RETURN_IF_ERROR(file_->Write(samples_));
  limiter_.Add(clock_.Now() - began, span, 0, 0);

  constexpr std::chrono::seconds kHeaderInterval{1};
  if ((recorded_ + span) / kHeaderInterval != recorded_ / kHeaderInterval) file_->UpdateHeader();
  recorded_ += span;
  return absl::OkStatus();
}

absl::Status FileOutput::Close() {
  finished_ = true;
  RETURN_IF_ERROR(file_->Close());
  Log("node", "recorded ", Seconds(recorded_).count(), " s to ", path_.string());
  return absl::OkStatus();
}

void FileOutput::Describe(const TimelineStream* stream, Report& report) {
  report.device = "file";
  // Until it knows the server's clock it could not coast, so it is still joining.
  if (!renderer_ || stream == nullptr || !stream->ready()) return;
  report.state = Report::State::kLive;
  report.render_load = limiter_.load();
  report.levels = renderer_->renderer().TakePeaks();
  if (renderer_->leaves_out_speakers()) {
    report.problems.emplace_back("its file has no channel for a speaker that an edit has added");
  } else {
    report.outputs = FirstOutputs(stream->channels().count());
    report.mixed_down = stream->channels().mixed_down();
  }
}

}  // namespace temblor::node
