#include "audio-node/device/jack_cycle_timer.h"

#include <jack/jack.h>

namespace temblor::node {

JackCycleTimer::JackCycleTimer(const std::string& client_name)
    : client_(jack_client_open(client_name.c_str(), JackNoStartServer, nullptr), jack_client_close),
      rate_(client_ ? jack_get_sample_rate(client_.get()) : 0) {}

std::chrono::nanoseconds JackCycleTimer::Age(unsigned long frames) const {
  if (rate_ == 0) return {};
  const jack_nframes_t age = jack_frames_since_cycle_start(client_.get());
  return std::chrono::nanoseconds(std::chrono::seconds(age < frames ? age : 0)) / rate_;
}

}  // namespace temblor::node
