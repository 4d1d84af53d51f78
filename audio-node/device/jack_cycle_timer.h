#pragma once

#include <chrono>
#include <memory>
#include <string>

#include <jack/types.h>

namespace temblor::node {

// JACK calls its clients one after another, and PortAudio gives each one's latency as if it had
// been called first. This asks JACK how late the call is, through a client that has no ports.
class JackCycleTimer {
 public:
  explicit JackCycleTimer(const std::string& client_name);

  // How long ago the cycle began, in a callback for so many frames. It is never too much, and zero
  // if JACK does not know. For the audio thread.
  std::chrono::nanoseconds Age(unsigned long frames) const;

 private:
  std::unique_ptr<jack_client_t, int (*)(jack_client_t*)> client_;
  int64_t rate_;
};

}  // namespace temblor::node
