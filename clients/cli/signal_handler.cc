#include "clients/cli/signal_handler.h"

#include <atomic>
#include <csignal>

#include <semaphore.h>

namespace temblor::cli {
namespace {

constexpr int kCalledSignals[] = {SIGHUP, SIGUSR1};

std::atomic<bool> is_pending[NSIG];
sem_t any_pending;

}  // namespace

void SignalHandler::Catch() {
  sem_init(&any_pending, 0, 0);
  struct sigaction action {};
  action.sa_handler = [](int signal) {
    is_pending[signal] = true;
    sem_post(&any_pending);
  };
  action.sa_flags = SA_RESTART;
  for (const int signal : kCalledSignals) sigaction(signal, &action, nullptr);
}

SignalHandler::SignalHandler(std::function<void(int signal)> act)
    : thread_([act = std::move(act)](std::stop_token stop) {
        const std::stop_callback wake(stop, [] { sem_post(&any_pending); });
        while (!stop.stop_requested()) {
          sem_wait(&any_pending);
          for (const int signal : kCalledSignals) {
            if (is_pending[signal].exchange(false)) act(signal);
          }
        }
      }) {}

}  // namespace temblor::cli
