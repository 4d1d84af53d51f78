#include "messenger.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

namespace firmware {
namespace {

// 2 cm to 5 m. With no echo, an HC-SR04 gives up after 38 ms, which would be 655 cm.
constexpr uint32_t kShortestEchoUs = 117;
constexpr uint32_t kLongestEchoUs = 29200;

bool StartsWith(const char* text, const char* start) {
  return strncmp(text, start, strlen(start)) == 0;
}

}  // namespace

uint16_t EchoToMillimetres(uint32_t microseconds) {
  if (microseconds < kShortestEchoUs || microseconds > kLongestEchoUs) return 0;
  return (microseconds * 343 + 1000) / 2000;  // There and back at 343 m/s.
}

void Messenger::Identify(uint32_t boot) {
  if (count_ == 0) boot_ = boot;
}

size_t Messenger::Compose(uint16_t millimetres, char (&message)[kMessageBytes]) {
  using Long = unsigned long;
  strncpy(message, name_, kMaxNameBytes);
  char* end = message + strnlen(name_, kMaxNameBytes);
  end += sprintf(end, " %umm boot=%lu count=%lu", millimetres, Long{boot_}, Long{++count_});
  if (!signs_) return end - message;

  end += sprintf(end, " nonce=%lu", Long{nonce_});
  uint8_t digest[kDigestBytes];
  hmac_.Sign(message, digest);
  end += sprintf(end, " mac=");
  for (uint8_t i = 0; i < kDigestBytes; ++i) {
    *end++ = "0123456789abcdef"[i % 2 == 0 ? digest[i / 2] >> 4 : digest[i / 2] & 15];
  }
  *end = '\0';
  return end - message;
}

Answer Messenger::HandleAnswer(const char* answer) {
  if (StartsWith(answer, "ok")) return Answer::kAccepted;
  if (StartsWith(answer, "waiting")) return Answer::kWaiting;
  if (StartsWith(answer, "refused")) return Answer::kRefused;
  if (!StartsWith(answer, "nonce=")) return Answer::kNone;
  nonce_ = strtoul(answer + strlen("nonce="), nullptr, 10);
  return Answer::kNonce;
}

}  // namespace firmware
