#pragma once

#include <sched.h>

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

}  // namespace temblor::node
