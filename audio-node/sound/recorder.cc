#include "audio-node/sound/recorder.h"

#include <algorithm>

#include "base/log.h"
#include "engine/core/names.h"

namespace temblor::node {
namespace {

constexpr Ticks kPatience{3000};  // For a late block, before coasting.
constexpr Ticks kMostPerStep{250};

}  // namespace

absl::Status Recorder::Step(Schedule& schedule) {
  Programme* programme = schedule.current();
  if (programme == nullptr || !programme->follower.started()) {
    if (programme != nullptr && programme->end) schedule.DropCurrent();
    if (stopped_at_) return absl::UnavailableError("nothing was recorded: no server was playing");
    return absl::OkStatus();
  }
  if (!file_) RETURN_IF_ERROR(Open(*programme));

  const Tick goal = Goal(*programme);
  RETURN_IF_ERROR(RecordTowards(goal, programme->follower));
  const bool stopped = stopped_at_ && programme->follower.now() >= goal;
  return stopped || programme->ended() ? Close() : absl::OkStatus();
}

absl::Status Recorder::Open(const Programme& programme) {
  const Welcome& welcome = programme.welcome;
  ASSIGN_OR_RETURN(file_, SoundFileWriter::Open(path_, {.channels = welcome.channels.count(),
                                                        .first_frame = programme.follower.now(),
                                                        .description = welcome.scene->title}));
  performer_.emplace(*welcome.scene, welcome.channels);
  Log("node", "recording ", Counted(welcome.channels.count(), "channel"), " to ", path_.string());
  return absl::OkStatus();
}

Tick Recorder::Goal(const Programme& programme) const {
  if (programme.end) return *programme.end;
  const Tick known = programme.follower.known_until();
  if (!programme.fix) return known;
  const LocalTime now = clock_.Now();
  const Tick sounding = std::chrono::floor<Ticks>(programme.fix->At(stopped_at_.value_or(now)));
  const bool coasting = sounding - kPatience > known;
  if (stopped_at_) return coasting ? sounding : std::min(sounding, known);
  return coasting ? sounding - kPatience : known;
}

absl::Status Recorder::RecordTowards(Tick goal, Follower& follower) {
  const Ticks span = std::min(goal - follower.now(), kMostPerStep);
  if (span <= Ticks(0)) return absl::OkStatus();

  const LocalTime began = clock_.Now();
  samples_.clear();
  for (Ticks done{}; done < span; ++done) {
    const std::span<const float> frames = performer_->Next(follower);
    samples_.insert(samples_.end(), frames.begin(), frames.end());
  }
  RETURN_IF_ERROR(file_->Write(samples_));
  governor_.Add(clock_.Now() - began, span, 0, 0);

  constexpr std::chrono::seconds kHeaderInterval{1};
  if ((recorded_ + span) / kHeaderInterval != recorded_ / kHeaderInterval) file_->UpdateHeader();
  recorded_ += span;
  return absl::OkStatus();
}

absl::Status Recorder::Close() {
  finished_ = true;
  RETURN_IF_ERROR(file_->Close());
  Log("node", "recorded ", Seconds(recorded_).count(), " s to ", path_.string());
  return absl::OkStatus();
}

void Recorder::Describe(const Programme* programme, Report& report) {
  report.device = "file";
  // Until it knows the server's clock it could not coast, so it is still joining.
  if (!performer_ || programme == nullptr || !programme->ready()) return;
  report.state = Report::State::kLive;
  report.render_load = governor_.load();
  report.levels = performer_->renderer().TakePeaks();
}

}  // namespace temblor::node
