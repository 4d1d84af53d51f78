// Runs the sketch on this computer, and prints what the board does.
//
//   [KEY=...] simulated_board PORT FIRST_MILLIS FIRST_MICROS STEP...
//
// A step is a length in milliseconds and any of these words, joined by commas: echo=MICROSECONDS,
// offline, hang (the radio stops answering), and fast (not in real time).
#include <cstdio>
#include <sstream>

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "settings.h"
#include "world.h"

void setup();
void loop();

World world;
uint16_t kGatewayPort;

namespace {

Step ParseStep(const std::string& text, int64_t start_us) {
  Step step{.end_us = start_us + 1000 * std::stoll(text)};
  std::istringstream words(text);
  for (std::string word; std::getline(words, word, ',');) {
    if (word.starts_with("echo=")) step.echo_us = std::stoi(word.substr(5));
    if (word == "offline") step.network = false;
    if (word == "hang") step.radio_hangs = true;
    if (word == "fast") step.real_time = false;
  }
  return step;
}

// In a process of its own, so that a restart finds every variable as new.
int RunSketch() {
  const pid_t sketch = fork();
  if (sketch == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    Note("boot");
    setup();
    while (true) loop();
  }
  int status = 0;
  waitpid(sketch, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 5) return 2;
  kGatewayPort = std::stoi(argv[1]);
  world.first_millis = std::stoul(argv[2]);
  world.first_micros = std::stoul(argv[3]);
  for (int i = 4; i < argc; ++i) {
    world.steps.push_back(ParseStep(argv[i], world.steps.empty() ? 0 : world.steps.back().end_us));
  }
  world.now_us = static_cast<int64_t*>(
      mmap(nullptr, sizeof(int64_t), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  int status = RunSketch();
  for (; status == kWatchdogBit; status = RunSketch()) world.first_millis = world.first_micros = 0;
  return status;
}
