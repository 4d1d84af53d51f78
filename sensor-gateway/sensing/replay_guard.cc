#include "sensor-gateway/sensing/replay_guard.h"

#include <algorithm>
#include <random>

namespace temblor::gateway {
namespace {

// Never the 0 that a board starts with.
uint32_t DrawNonce() { return std::max<uint32_t>(std::random_device()(), 1); }

}  // namespace

ReplayGuard::ReplayGuard(std::optional<std::string> key)
    : key_(std::move(key)), offer_(DrawNonce()) {}

absl::Status ReplayGuard::Admit(const Envelope& envelope) {
  if (!key_) return envelope.stamp ? AdmitUnsigned(*envelope.stamp) : absl::OkStatus();
  if (!envelope.stamp || envelope.mac.empty()) {
    return absl::UnauthenticatedError("it is not signed, and the sensor has a key");
  }
  if (!envelope.SignedWith(*key_)) {
    return absl::UnauthenticatedError("it is forged, or the board has another key");
  }
  return AdmitSigned(*envelope.stamp);
}

absl::Status ReplayGuard::AdmitSigned(const Stamp& stamp) {
  if (stamp.nonce == offer_) {
    offer_ = DrawNonce();
  } else if (!last_ || stamp.nonce != last_->nonce) {
    return absl::FailedPreconditionError(
        "it is a replay, or the first since the board or the gateway started");
  } else if (stamp.count <= last_->count) {
    return absl::FailedPreconditionError("it is a replay");
  }
  last_ = stamp;
  return absl::OkStatus();
}

absl::Status ReplayGuard::AdmitUnsigned(const Stamp& stamp) {
  // Wi-Fi repeats and reorders only recent datagrams. A count further back is a fresh start.
  constexpr uint32_t kRecent = 32;
  if (last_ && stamp.boot == last_->boot && last_->count - stamp.count < kRecent) {
    return absl::AlreadyExistsError("it came twice, or out of order");
  }
  last_ = stamp;
  return absl::OkStatus();
}

}  // namespace temblor::gateway
