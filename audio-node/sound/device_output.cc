#include "audio-node/sound/device_output.h"

#include <algorithm>

namespace temblor::node {

DeviceOutput::DeviceOutput(const NodeOptions& options, Keeper::StartDriver start_driver,
                           const Clock& clock)
    : options_(options.device),
      clock_(clock),
      request_{.node_name = options.name, .options = options.device},
      keeper_(std::move(start_driver), clock) {}

absl::Status DeviceOutput::Step(Schedule& schedule) {
  if (const Programme* last = schedule.current();
      last != nullptr && last->end && (last->ended() || !last->ready()) && quiet()) {
    schedule.DropCurrent();
  }
  Programme* programme = schedule.current();
  if (programme != nullptr && quiet()) AskFor(programme->welcome);
  RETURN_IF_ERROR(keeper_.Tend(request_));

  if (!keeper_.playing()) {
    playout_.reset();
    // The piece goes on unheard, to be in the right place when the device comes.
    if (programme != nullptr && programme->ready()) {
      const Tick due = std::chrono::floor<Ticks>(programme->DueAt(clock_.Now()));
      if (due > programme->follower.now()) programme->follower.MoveTo(due);
    }
    return absl::OkStatus();
  }
  if (!playout_) playout_.emplace(keeper_.port(), *keeper_.playing(), clock_);
  if (stopping_) playout_->Stop();
  playout_->Fill(programme);
  underruns_ += playout_->TakeUnderruns();
  return absl::OkStatus();
}

void DeviceOutput::AskFor(const Welcome& welcome) {
  request_.channels = welcome.channels.count();
  request_.options.buffer_ms =
      options_.buffer_ms.value_or(std::min(welcome.lead.count() / 4.0, 50.0));
}

void DeviceOutput::Stop() { stopping_ = true; }

void DeviceOutput::Describe(const Programme* programme, Report& report) {
  report.device = keeper_.playing() ? keeper_.playing()->name : options_.name;
  report.underruns = underruns_;
  if (keeper_.problem()) {
    report.state = Report::State::kNoDevice;
    report.problems.push_back(*keeper_.problem());
  }
  if (const std::optional<std::string> doubt = keeper_.Doubt()) report.problems.push_back(*doubt);
  if (keeper_.playing() && keeper_.playing()->wiring.unconfirmed) {
    report.problems.push_back(absl::StrCat(
        "\"", report.device,
        "\" does not say how many outputs it has, so speakers after the second "
        "may be dropped or mixed into others. Name the card with --device, mix down with --fit, or "
        "confirm the outputs with --outputs 1-",
        keeper_.playing()->wiring.outputs.size()));
  }
  if (playout_ && programme != nullptr) playout_->Describe(*programme, report);
}

}  // namespace temblor::node
