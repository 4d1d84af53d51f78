// Decides when to measure, when to join the network and when to give up and restart. Times are
// those of millis(), and only their differences are used, so its wrap after 50 days does no harm.
#pragma once

#include <stdint.h>

#include "messenger.h"

namespace firmware {

enum class State : uint8_t { kJoining, kUnanswered, kWaiting, kRefused, kWorking };

const char* Describe(State state);
bool IsLit(State state, uint32_t now);

class Supervisor {
 public:
  void Start(uint32_t now);

  // Each is true once, when the time has come.
  bool TakePing(uint32_t now);
  bool TakeJoin(uint32_t now);

  void SetOnline(bool online, uint32_t now);
  void HandleAnswer(Answer answer, uint32_t now);

  bool online() const { return online_; }
  State state(uint32_t now) const;
  // Whether the gateway has been out of reach for so long that the radio itself may be at fault.
  bool WantsRestart(uint32_t now) const;

 private:
  bool online_ = false;
  bool join_at_once_ = true;
  Answer answer_ = Answer::kNone;
  uint32_t pinged_ = 0;
  uint32_t joined_ = 0;
  uint32_t answered_ = 0;
};

}  // namespace firmware
