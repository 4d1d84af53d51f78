#include "supervisor.h"

namespace firmware {
namespace {

// Any sooner, and an HC-SR04 takes the last ping's echo for this one's.
constexpr uint32_t kPingEveryMs = 60;
constexpr uint32_t kAnswerLastsMs = 2000;
// Time enough for a scan, the handshake and DHCP, which another attempt would cut short.
constexpr uint32_t kJoinTakesMs = 15000;
// The radio can believe in a network that has forgotten it.
constexpr uint32_t kRejoinUnansweredMs = 60000;
constexpr uint32_t kRestartUnansweredMs = 600000;

}  // namespace

const char* Describe(State state) {
  const char* const texts[] = {"joining the network", "the gateway does not answer",
                               "the gateway waits for its server",
                               "the gateway refuses this name or key", "working"};
  return texts[static_cast<uint8_t>(state)];
}

bool IsLit(State state, uint32_t now) {
  // Two seconds of the LED for each state, a bit for each 128 ms.
  const uint16_t patterns[] = {0x5555, 0x0001, 0x0009, 0x0049, 0xffff};
  return (patterns[static_cast<uint8_t>(state)] >> (now / 128 % 16) & 1) != 0;
}

void Supervisor::Start(uint32_t now) { pinged_ = answered_ = now; }

bool Supervisor::TakePing(uint32_t now) {
  // One more, since two readings of millis() that are 60 apart may be 59.01 ms apart.
  if (now - pinged_ <= kPingEveryMs) return false;
  pinged_ = now;
  return true;
}

bool Supervisor::TakeJoin(uint32_t now) {
  const bool due =
      online_ ? now - joined_ > kRejoinUnansweredMs && now - answered_ > kRejoinUnansweredMs
              : join_at_once_ || now - joined_ > kJoinTakesMs;
  if (!due) return false;
  online_ = join_at_once_ = false;
  joined_ = now;
  return true;
}

void Supervisor::SetOnline(bool online, uint32_t now) {
  if (online_ && !online) join_at_once_ = true;
  if (!online_ && online) joined_ = now;
  online_ = online;
}

void Supervisor::HandleAnswer(Answer answer, uint32_t now) {
  if (answer == Answer::kNone) return;
  answered_ = now;
  if (answer != Answer::kNonce) answer_ = answer;
}

State Supervisor::state(uint32_t now) const {
  if (!online_) return State::kJoining;
  if (answer_ == Answer::kNone || now - answered_ > kAnswerLastsMs) return State::kUnanswered;
  if (answer_ == Answer::kWaiting) return State::kWaiting;
  return answer_ == Answer::kRefused ? State::kRefused : State::kWorking;
}

bool Supervisor::WantsRestart(uint32_t now) const { return now - answered_ > kRestartUnansweredMs; }

}  // namespace firmware
