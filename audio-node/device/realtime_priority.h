#pragma once

#include <sched.h>
#include <sys/resource.h>

namespace temblor::node {

// Rendering stays below the 5 that JACK gives its clients' callbacks.
enum class Priority { kRendering = 3, kCallback = 20 };

// Makes the calling thread real-time, if this user may. Without that a node still plays, as long
// as the computer is not busy.
inline void AskForPriority(Priority priority) {
  const sched_param parameters{.sched_priority = static_cast<int>(priority)};
  const int inheritance = priority == Priority::kRendering ? SCHED_RESET_ON_FORK : 0;
  sched_setscheduler(0, SCHED_FIFO | inheritance, &parameters);
}

// Has the kernel end this process if one of its real-time threads stops waiting. PortAudio's spins
// for good once its card is unplugged, and one on each core would starve the nodes that could end
// them.
inline void LimitRealtimeCpuTime() {
  constexpr rlim_t kLongestRunUs = 200'000;
  const rlimit limit{kLongestRunUs, kLongestRunUs};
  setrlimit(RLIMIT_RTTIME, &limit);
}

inline void GiveUpPriority() {
  const sched_param ordinary{};
  sched_setscheduler(0, SCHED_OTHER, &ordinary);
}

}  // namespace temblor::node
