#include "audio-node/device/keeper.h"

#include "engine/core/names.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr auto kTimeToOpen = 6s;
constexpr auto kLongestStall = 1500ms;
constexpr auto kTimeBetweenTries = 1500ms;

// A device that comes and goes all night gets this many lines, and then one a minute.
constexpr int kFreeLines = 10;
constexpr int kGoodWhileSeconds = 600;

}  // namespace

absl::Status Keeper::Tend(const DeviceRequest& request) {
  if (request != request_) {
    request_ = request;
    Close(0s);
    return absl::OkStatus();
  }
  absl::Status status = driver_ ? Watch() : Start();
  if (status.ok()) return status;

  Close(kTimeBetweenTries);
  if (absl::IsInvalidArgument(status) && !has_played_) return status;
  if (problem_ != status.message()) {
    problem_ = std::string(status.message());
    Say(absl::StrCat(*problem_, ". Waiting for it"));
  }
  return absl::OkStatus();
}

absl::Status Keeper::Start() {
  if (clock_.Now() < deadline_) return absl::OkStatus();
  ASSIGN_OR_RETURN(driver_, start_driver_(request_));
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
    has_played_ = true;
    problem_.reset();
    Say(absl::StrCat("playing ", Counted(playing_->wiring.outputs.size(), "channel"), " on \"",
                     playing_->name, "\" at ", playing_->rate, " Hz"));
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
