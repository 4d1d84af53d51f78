#include "audio-node/device/keeper.h"

#include "engine/core/names.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr auto kLongestStall = 1500ms;
constexpr auto kTimeBetweenTries = 1500ms;

// A device that comes and goes all night gets this many lines, and then one a minute.
constexpr int kFreeLines = 10;
constexpr int kGoodWhileSeconds = 600;

std::string Announcement(const OpenDevice& device, int channels) {
  const std::optional<int> fold_to = device.wiring.fold_to;
  return absl::StrCat("playing ", Counted(channels, "channel"),
                      fold_to ? absl::StrCat(", mixed down to ", *fold_to, ",") : "", " on \"",
                      device.name, "\" at ", device.rate, " Hz");
}

}  // namespace

std::string TwinWarning(const OpenDevice& device) {
  return absl::StrCat("\"", device.name,
                      "\" has a twin, and the two may swap numbers at any boot. Give --device ",
                      device.name_to_keep);
}

absl::Status Keeper::Tend(const DeviceRequest& request) {
  if (request != request_) {
    request_ = request;
    Close(0s);
    return absl::OkStatus();
  }
  absl::Status status = driver_ ? Watch() : Start();
  if (status.ok()) return status;

  Close(kTimeBetweenTries);
  if (absl::IsInvalidArgument(status) && !kept_name_) return status;
  if (problem_ != status.message()) {
    problem_ = std::string(status.message());
    Say(absl::StrCat(*problem_, ". Waiting for it"));
  }
  return absl::OkStatus();
}

absl::Status Keeper::Start() {
  if (clock_.Now() < deadline_) return absl::OkStatus();
  DeviceRequest request = request_;
  if (kept_name_) request.options.name = *kept_name_;
  ASSIGN_OR_RETURN(driver_, start_driver_(request));
  deadline_ = clock_.Now() + kTimeToOpen;
  played_ = 0;
  return absl::OkStatus();
}

absl::Status Keeper::Watch() {
  const LocalTime now = clock_.Now();
  if (!playing_) {
    const std::optional<absl::StatusOr<OpenDevice>> answer = driver_->Answer();
    if (answer && (!answer->ok() || !request_.channels)) return answer->status();
    if (!answer || port().ring.played() == 0) {
      return now < deadline_ ? absl::OkStatus()
                             : absl::UnavailableError("the sound device does not answer");
    }
    playing_ = **answer;
    kept_name_ = playing_->name_to_keep;
    problem_.reset();
    Say(Announcement(*playing_, *request_.channels));
    if (playing_->known_by_number) Say(TwinWarning(*playing_));
  }
  if (const int64_t played = port().ring.played(); played != played_) {
    played_ = played;
    deadline_ = now + kLongestStall;
    if (played / playing_->rate > kGoodWhileSeconds) lines_ = 0;
  }
  if (now < deadline_) return absl::OkStatus();
  return absl::UnavailableError(absl::StrCat("\"", playing_->name, "\" has stopped taking sound"));
}

void Keeper::Say(const std::string& news) {
  if (lines_ == kFreeLines) return log_(news);
  ++lines_;
  Log("node", news);
}

void Keeper::Close(std::chrono::nanoseconds pause) {
  playing_.reset();
  driver_.reset();
  deadline_ = clock_.Now() + pause;
}

}  // namespace temblor::node
