#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "sensor-gateway/formats/stamp.h"

namespace temblor::gateway {

// Admits each of a sensor's datagrams once, and for a sensor with a key only those signed with it.
//
// A board has no clock, and neither side keeps anything across a restart. So the gateway draws a
// nonce, which the board signs along with a rising count: a recording has an old nonce, or an old
// count.
class ReplayGuard {
 public:
  explicit ReplayGuard(std::optional<std::string> key);

  // FailedPrecondition means that the sender knows the key, and is to be told `offer`.
  absl::Status Admit(const Envelope& envelope);

  uint32_t offer() const { return offer_; }

 private:
  absl::Status AdmitSigned(const Stamp& stamp);
  absl::Status AdmitUnsigned(const Stamp& stamp);

  std::optional<std::string> key_;
  uint32_t offer_;             // The nonce for the next board to start. None has used it yet.
  std::optional<Stamp> last_;  // Admitted.
};

}  // namespace temblor::gateway
