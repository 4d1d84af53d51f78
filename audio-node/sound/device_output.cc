#include "audio-node/sound/device_output.h"

#include <algorithm>

namespace temblor::node {

DeviceOutput::DeviceOutput(const NodeOptions& options, DeviceSupervisor::StartDriver start_driver,
                           const Clock& clock)
    : options_(options.device),
      advice_(options.advice_without_device),
      clock_(clock),
      request_{.node_name = options.name, .options = options.device},
      supervisor_(std::move(start_driver), clock) {}

absl::Status DeviceOutput::Step(StreamQueue& streams) {
  if (const TimelineStream* last = streams.current();
      last != nullptr && last->end && (last->ended() || !last->ready()) && idle()) {
    streams.DropCurrent();
  }
  TimelineStream* stream = streams.current();
  if (stream != nullptr && idle()) AskFor(*stream);
  RETURN_IF_ERROR(supervisor_.Supervise(request_));
  if (supervisor_.playing()) advice_.clear();
  if (supervisor_.problem() && !advice_.empty()) Log("node", std::exchange(advice_, ""));

  if (!supervisor_.playing()) {
    playout_.reset();
    // The engine runs on in silence, to be at the right tick when the device comes.
    if (stream != nullptr && stream->ready()) {
      const Tick due = std::chrono::floor<Ticks>(stream->DueAt(clock_.Now()));
      if (due > stream->replica.now()) stream->replica.MoveTo(due);
    }
    return absl::OkStatus();
  }
  if (!playout_)
    playout_.emplace(supervisor_.queues(), *supervisor_.playing(), request_.channels, clock_);
  if (stopping_) playout_->Stop();
  playout_->Fill(stream);
  underruns_ += playout_->TakeUnderruns();
  return absl::OkStatus();
}

void DeviceOutput::AskFor(const TimelineStream& stream) {
  request_.channels = UsualOutputs(*stream.scene(), stream.channels());
  request_.options.buffer_ms =
      options_.buffer_ms.value_or(std::min(stream.welcome.lead.count() / 4.0, 50.0));
}

void DeviceOutput::Stop() { stopping_ = true; }

void DeviceOutput::Describe(const TimelineStream* stream, Report& report) {
  report.device = supervisor_.playing() ? supervisor_.playing()->name : options_.name;
  report.underruns = underruns_;
  if (supervisor_.playing() && stream != nullptr) {
    const Wiring& wiring = supervisor_.playing()->wiring;
    report.outputs = wiring.outputs;
    report.mixed_down = wiring.fold_to || stream->channels().mixed_down();
  }
  if (supervisor_.problem()) {
    report.state = Report::State::kNoDevice;
    report.problems.push_back(*supervisor_.problem());
  }
  if (const std::optional<std::string> warning = supervisor_.WrongCardWarning()) {
    report.problems.push_back(*warning);
  }
  if (supervisor_.playing() && supervisor_.playing()->wiring.unconfirmed) {
    report.problems.push_back(absl::StrCat(
        "\"", report.device,
        "\" does not say how many outputs it has, so speakers after the second "
        "may be dropped or mixed into others. Name the card with --device, mix down with --fit, or "
        "confirm the outputs with --outputs 1-",
        supervisor_.playing()->wiring.outputs.size()));
  }
  if (playout_ && stream != nullptr) playout_->Describe(*stream, report);
}

}  // namespace temblor::node
