#pragma once

#include <functional>
#include <thread>

namespace temblor::cli {

// While it exists, calls `act` on a thread of its own after SIGHUP or SIGUSR1. At most one may
// exist at a time.
class SignalHandler {
 public:
  // From now on these signals do not end the program, but wait for a SignalHandler.
  static void Catch();

  explicit SignalHandler(std::function<void(int signal)> act);

 private:
  std::jthread thread_;
};

}  // namespace temblor::cli
