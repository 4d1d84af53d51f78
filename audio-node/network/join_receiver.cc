#include "audio-node/network/join_receiver.h"

#include <utility>

#include "audio-node/network/wire_format.h"

namespace temblor::node {
namespace {

// Each problem is an alarm, which a short wait is not worth.
constexpr std::chrono::seconds kLongWaitForFiles{3};

}  // namespace

absl::Status JoinReceiver::Take(const v1::ServerMessage& message) {
  if (message.has_welcome()) return TakeWelcome(message.welcome());
  ASSIGN_OR_RETURN(std::optional<Message> decoded, Decode(message));
  if (!decoded) return absl::OkStatus();
  if (const auto* farewell = std::get_if<Farewell>(&*decoded)) {
    TakeFarewell(*farewell);
    return absl::OkStatus();
  }
  const std::lock_guard lock(mutex_);
  held_since_ ? held_.push_back(*std::move(decoded)) : mailbox_.Post(*std::move(decoded));
  return absl::OkStatus();
}

absl::Status JoinReceiver::TakeWelcome(const v1::Welcome& message) {
  RETURN_IF_ERROR(Close());
  ASSIGN_OR_RETURN(SceneSource source, DecodeSource(message));
  files_.KeepOnly(source.assets);
  if (message.scene().files().empty()) return Deliver(message, std::move(source));

  const std::lock_guard lock(mutex_);
  held_since_ = SystemClock().Now();
  thread_ = std::jthread(
      [this, message, source = std::move(source)](const std::stop_token& stop) mutable {
        if (!files_.Complete(source.assets, stop)) return;
        fault_ = Deliver(message, std::move(source));
        fault_.ok() ? events_.ready(message.session().timeline()) : events_.failed();
      });
  return absl::OkStatus();
}

absl::Status JoinReceiver::Deliver(const v1::Welcome& message, SceneSource source) {
  ASSIGN_OR_RETURN(Welcome welcome, Decode(message, std::move(source), options_));
  events_.welcomed(welcome);
  const std::lock_guard lock(mutex_);
  mailbox_.Post(std::move(welcome));
  mailbox_.Post(Decode(message.trim()));
  for (Message& later : std::exchange(held_, {})) mailbox_.Post(std::move(later));
  held_since_.reset();
  return absl::OkStatus();
}

// If the timeline that ends has never begun here, the one that has played on ends at once.
void JoinReceiver::TakeFarewell(Farewell farewell) {
  thread_ = {};
  const std::lock_guard lock(mutex_);
  mailbox_.Post(std::exchange(held_since_, std::nullopt) ? Farewell() : farewell);
  held_.clear();
  events_.ended();
}

absl::Status JoinReceiver::Close() {
  thread_ = {};
  const std::lock_guard lock(mutex_);
  held_since_.reset();
  held_.clear();
  return fault_;
}

void JoinReceiver::Describe(Report& report) const {
  const std::lock_guard lock(mutex_);
  if (!held_since_) return;
  if (report.state != Report::State::kNoDevice) report.state = Report::State::kJoining;
  if (SystemClock().Now() - *held_since_ < kLongWaitForFiles) return;
  report.problems.push_back(files_.activity());
}

}  // namespace temblor::node
