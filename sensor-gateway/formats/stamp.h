// What Temblor's own sketch adds to a reading. docs/tasks/arduino.md describes the exchange.
//
//   entrance 873mm boot=51234 count=17 nonce=907311 mac=<32 hexadecimal digits>
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/core/status.h"

namespace temblor::gateway {

// The gateway's answers to a stamped datagram.
inline constexpr string_view kAcceptedAnswer = "ok";
inline constexpr string_view kNonceAnswer = "nonce=";  // And the number to sign with from now on.
inline constexpr string_view kWaitingAnswer = "waiting";  // For the server.
inline constexpr string_view kRefusedAnswer = "refused";  // And, to this computer alone, why.

struct Stamp {
  uint32_t boot = 0;
  uint32_t count = 0;
  uint32_t nonce = 0;
};

// Views into a message.
struct Envelope {
  string_view body;
  string_view addressee;  // The sensor that a stamped message says it is for, if any.
  std::optional<Stamp> stamp;
  string_view signed_part;
  string_view mac;  // Empty if the message is not signed.

  bool SignedWith(string_view key) const;
};

// A message without a stamp is all body.
absl::StatusOr<Envelope> OpenEnvelope(string_view message);

// A body that is for `sensor`, whatever its own words.
std::string Addressed(string_view sensor, string_view body);

std::string Seal(string_view body, const Stamp& stamp, const std::optional<std::string>& key);

}  // namespace temblor::gateway
