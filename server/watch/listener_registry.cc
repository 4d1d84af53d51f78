#include "server/watch/listener_registry.h"

#include <cmath>

#include "proto/certificate.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::server {
namespace {

constexpr size_t kWatchIdDigits = 32;
constexpr double kFullTurn = 360;

absl::Status CheckPoseNumber(string_view name, double value, double most, string_view unit) {
  if (std::abs(value) <= most) return absl::OkStatus();
  return Invalid("the listener's ", name, " must be from ", -most, " to ", most, " ", unit,
                 ", not ", value);
}

}  // namespace

absl::StatusOr<Listener> ReadListener(const v1::ListenerPose& pose) {
  RETURN_IF_ERROR(CheckPoseNumber("x", pose.x(), kFarthestSpeaker, "metres"));
  RETURN_IF_ERROR(CheckPoseNumber("y", pose.y(), kFarthestSpeaker, "metres"));
  RETURN_IF_ERROR(CheckPoseNumber("z", pose.z(), kFarthestSpeaker, "metres"));
  RETURN_IF_ERROR(CheckPoseNumber("angle", pose.angle(), kFullTurn, "degrees"));
  return Listener{{pose.x(), pose.y(), pose.z()}, pose.angle()};
}

ListenerRegistry::Entry::Entry(ListenerRegistry& registry, std::string id, Listener listener)
    : registry_(registry), id_(std::move(id)) {
  const std::lock_guard lock(registry_.mutex_);
  registry_.listeners_[id_] = listener;
}

ListenerRegistry::Entry::~Entry() {
  const std::lock_guard lock(registry_.mutex_);
  registry_.listeners_.erase(id_);
}

Listener ListenerRegistry::Entry::listener() const {
  const std::lock_guard lock(registry_.mutex_);
  return registry_.listeners_.at(id_);
}

absl::StatusOr<std::unique_ptr<ListenerRegistry::Entry>> ListenerRegistry::Add(Listener listener) {
  ASSIGN_OR_RETURN(std::string id, RandomDigits(kWatchIdDigits));
  return std::make_unique<Entry>(*this, std::move(id), listener);
}

absl::Status ListenerRegistry::Move(const std::string& id, Listener listener) {
  const std::lock_guard lock(mutex_);
  const auto found = listeners_.find(id);
  if (found == listeners_.end()) {
    return absl::NotFoundError("no binaural watch that is running has this watch_id");
  }
  found->second = listener;
  return absl::OkStatus();
}

}  // namespace temblor::server
