#pragma once

#include <csignal>
#include <cstdlib>
#include <random>
#include <stdexcept>
#include <string>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace temblor::node {

// A JACK server of the test's own, on no device. Every client of this process uses it.
class JackServer {
 public:
  JackServer() {
    const std::string name = "temblor-" + std::to_string(std::random_device()());
    setenv("JACK_DEFAULT_SERVER", name.c_str(), 1);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
    const char* command[] = {"jackd", "--silent", "--name", name.c_str(), "-d", "dummy", nullptr};
    if (posix_spawnp(&pid_, *command, nullptr, nullptr, const_cast<char**>(command), environ) != 0)
      throw std::runtime_error("cannot start jackd");
    if (std::system("jack_wait --wait --timeout 60 >/dev/null 2>&1") == 0) return;
    Stop();
    throw std::runtime_error("jackd does not answer");
  }
  JackServer(const JackServer&) = delete;
  JackServer& operator=(const JackServer&) = delete;
  ~JackServer() { Stop(); }

 private:
  void Stop() const {
    kill(pid_, SIGTERM);
    waitpid(pid_, nullptr, 0);
  }

  pid_t pid_ = 0;
};

}  // namespace temblor::node
