#include "audio-node/device/device_supervisor.h"

#include <utility>

#include "audio-node/device/device_selection.h"
#include "engine/core/names.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr auto kLongestStall = 1500ms;
constexpr auto kTimeBetweenTries = 1500ms;

// A device that comes and goes all night gets this many lines, and then one a minute.
constexpr int kUnthrottledLines = 10;
constexpr int kStableSeconds = 600;

std::string PlayingMessage(const OpenDevice& device, int channels) {
  const std::optional<int> fold_to = device.wiring.fold_to;
  return absl::StrCat("playing ", Counted(channels, "channel"),
                      fold_to ? absl::StrCat(", mixed down to ", *fold_to, ",") : "", " on \"",
                      device.name, "\" at ", device.rate, " Hz");
}

}  // namespace

std::string TwinWarning(const OpenDevice& device) {
  return absl::StrCat("\"", device.name,
                      "\" has a twin, and the two may swap numbers at any boot. Check with "
                      "`temblor identify` that this is the right one, and give --device ",
                      device.card_id);
}

absl::Status DeviceSupervisor::Supervise(const DeviceRequest& request) {
  if (request != request_) {
    request_ = request;
    Close(0s);
    return absl::OkStatus();
  }
  absl::Status status = driver_ ? CheckProgress() : Start();
  if (status.ok()) return status;

  Close(kTimeBetweenTries);
  if (absl::IsInvalidArgument(status) && !has_played_) return status;
  if (status.code() != kOnlyLookAlike) {
    look_alike_since_.reset();
  } else if (!look_alike_since_) {
    look_alike_since_ = clock_.Now();
  }
  if (problem_ != status.message()) {
    problem_ = std::string(status.message());
    LogChange(absl::StrCat(*problem_, ". Waiting for it"));
  }
  return absl::OkStatus();
}

absl::Status DeviceSupervisor::Start() {
  if (clock_.Now() < deadline_) return absl::OkStatus();
  DeviceRequest request = request_;
  if (pinned_) {
    request.card = twin_seen_ || AskedForById() ? pinned_->card_id : ModelOf(pinned_->card_name);
    request.options.name = pinned_->is_card() ? request.card : pinned_->name;
  } else {
    on_look_alike_ =
        look_alike_since_ && clock_.Now() >= *look_alike_since_ + kTimeToTrustLookAlike;
    if (on_look_alike_) request.options.name = ModelOf(request.options.name);
  }
  ASSIGN_OR_RETURN(driver_, start_driver_(request));
  deadline_ = clock_.Now() + kTimeToOpen;
  played_ = 0;
  return absl::OkStatus();
}

absl::Status DeviceSupervisor::CheckProgress() {
  const LocalTime now = clock_.Now();
  if (!playing_) {
    const std::optional<absl::StatusOr<OpenDevice>> answer = driver_->Answer();
    if (answer && (!answer->ok() || request_.channels.empty())) return answer->status();
    if (!answer || queues().ring.played() == 0) {
      return now < deadline_ ? absl::OkStatus()
                             : absl::UnavailableError("the sound device does not answer");
    }
    pinned_ = playing_ = **answer;
    has_played_ = true;
    problem_.reset();
    LogChange(PlayingMessage(*playing_, static_cast<int>(request_.channels.size())));
  }
  if (driver_->TwinSeen() && on_look_alike_) {
    pinned_.reset();
    return absl::UnavailableError(absl::StrCat("\"", request_.options.name, "\" may have come"));
  }
  // A plugin's card may have been made sure of in ALSA's own ways, so this is logged, but is not
  // reported as a problem.
  if (driver_->TwinSeen() && !std::exchange(twin_seen_, true) && !playing_->is_card()) {
    LogChange(TwinWarning(*playing_));
  }
  if (const int64_t played = queues().ring.played(); played != played_) {
    played_ = played;
    deadline_ = now + kLongestStall;
    if (played / playing_->rate > kStableSeconds) lines_ = 0;
  }
  if (now < deadline_) return absl::OkStatus();
  return absl::UnavailableError(absl::StrCat("\"", playing_->name, "\" has stopped taking sound"));
}

std::optional<std::string> DeviceSupervisor::WrongCardWarning() const {
  if (!playing_ || !playing_->is_card() || AskedForById()) return std::nullopt;
  if (on_look_alike_) {
    return LookAlikeWarning(request_.options.name, playing_->name, playing_->card_id);
  }
  return twin_seen_ ? std::optional(TwinWarning(*playing_)) : std::nullopt;
}

bool DeviceSupervisor::AskedForById() const { return request_.options.name == pinned_->card_id; }

void DeviceSupervisor::LogChange(const std::string& message) {
  if (lines_ == kUnthrottledLines) return log_(message);
  ++lines_;
  Log("node", message);
}

void DeviceSupervisor::Close(std::chrono::nanoseconds pause) {
  playing_.reset();
  driver_.reset();
  deadline_ = clock_.Now() + pause;
}

}  // namespace temblor::node
