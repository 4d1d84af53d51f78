// What the board and the gateway say to each other. docs/tasks/arduino.md describes it.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "hmac.h"

namespace firmware {

constexpr size_t kMaxNameBytes = 64;
constexpr size_t kMessageBytes = kMaxNameBytes + 104;  // With every number at its longest.

enum class Answer : uint8_t { kNone, kAccepted, kNonce, kWaiting, kRefused };

// The distance for an echo's length, or 0 for nothing in range.
uint16_t EchoToMillimetres(uint32_t microseconds);

class Messenger {
 public:
  // `name` must outlive this. With an empty key, messages are not signed.
  Messenger(const char* name, const char* key) : name_(name), signs_(*key != '\0'), hmac_(key) {}

  // `boot` should differ from one start to the next. Only the first call counts.
  void Identify(uint32_t boot);

  // Gives the message's length.
  size_t Compose(uint16_t millimetres, char (&message)[kMessageBytes]);
  Answer HandleAnswer(const char* answer);

 private:
  const char* const name_;
  const bool signs_;
  const Hmac hmac_;
  uint32_t boot_ = 0;
  uint32_t count_ = 0;
  uint32_t nonce_ = 0;
};

}  // namespace firmware
