#include "clients/cli/stop.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <thread>

#include <semaphore.h>
#include <sys/time.h>

namespace temblor::cli {
namespace {

// A signal handler may do little more than post this. A thread does the rest.
sem_t signalled;

std::stop_token WatchSignals() {
  sem_init(&signalled, 0, 0);
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { sem_post(&signalled); };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGALRM}) sigaction(signal, &action, nullptr);

  std::stop_source source;
  std::thread([source]() mutable {
    while (sem_wait(&signalled) != 0 && errno == EINTR) continue;
    // One stop can arrive twice, as when `timeout` signals a process and then its group.
    std::thread([] {
      std::this_thread::sleep_for(std::chrono::seconds(2));
      for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, SIG_DFL);
    }).detach();
    source.request_stop();
  }).detach();
  return source.get_token();
}

}  // namespace

std::stop_token StopOnSignal(std::optional<std::chrono::microseconds> limit) {
  static const std::stop_token token = WatchSignals();
  if (limit) {
    const int64_t microseconds = std::max<int64_t>(limit->count(), 1);
    const itimerval timer{.it_value = {microseconds / 1'000'000, microseconds % 1'000'000}};
    setitimer(ITIMER_REAL, &timer, nullptr);
  }
  return token;
}

}  // namespace temblor::cli
